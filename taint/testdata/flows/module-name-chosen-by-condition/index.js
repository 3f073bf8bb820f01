const disk = require(process.env.GENTLE ? 'graceful-fs' : 'fs');

exports.discard = function (name) {
  disk.unlinkSync('/srv/notes/' + name); // want path-traversal
};

exports.more = require('./spellings');
