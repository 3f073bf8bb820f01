const fs = require('fs');
const Song = require('mongoose').model('Song', { file: String, cover: String });

require('express')()
  .post('/whole', (req) => Song.create(req.body))
  .post('/named', (req) => Song.create({ cover: String(req.body.cover).trim() }))
  .get('/', async () => {
    const song = await Song.findOne();
    fs.readFileSync(song.file); // level saved-whole
    fs.readFileSync(song.cover); // level kept
  });
