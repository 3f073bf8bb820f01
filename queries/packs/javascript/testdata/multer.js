const multer = require('multer');
const path = require('path');

multer.diskStorage({
  destination: (req, file, done) => done(null, path.join('/srv/in', req.body.folder)), // want path-traversal
  filename: (req, file, done) => done(null, Date.now() + '-' + file.originalname),
});

multer.diskStorage({
  destination(req, file, done) { done(null, '/srv/in'); },
  filename(req, file, done) {
    done(null, file.originalname);
    done(null, req.params.id + path.extname(file.originalname)); // want path-traversal
    done(null, Buffer.from(file.originalname, 'latin1').toString('utf8')); // want path-traversal
    done(null, path.basename(Buffer.from(file.originalname, 'latin1').toString('utf8')));
  },
});

function rename(_, file, done) {
  file.originalname = Buffer.from(file.originalname, 'binary').toString();
  done(null, file.originalname); // want path-traversal
}
multer.diskStorage({ filename: rename });
