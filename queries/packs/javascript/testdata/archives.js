const fs = require('fs');

require('yauzl').open('a.zip', (error, zip) => {
  zip.on('entry', (entry) => fs.createWriteStream(entry.fileName)); // want path-traversal
});
