const express = require('express');
const path = require('path');
const app = express();
const MANUALS = path.join(__dirname, 'manuals');

app.get('/variable', (req, res) => {
  const file = MANUALS + '/' + req.params.language + '/' + req.query.name + '.pdf';
  res.sendFile(file);
});
app.get('/either', (req, res) => res.sendFile(req.query.old ? `/srv/old/${req.query.name}` : `${process.cwd()}/new/v-${req.query.name}`));
app.get('/separator', (req, res) => res.sendFile(MANUALS + path.sep + req.query.name));
app.get('/folder', (req, res) => res.sendFile(req.query.folder + '/index.html')); // want path-traversal
app.get('/top', (req, res) => res.sendFile('/' + req.query.name)); // want path-traversal
app.get('/beside', (req, res) => res.sendFile('/srv/manuals' + req.query.name)); // want path-traversal
app.get('/resolved', (req, res) => res.sendFile(path.resolve(MANUALS, req.query.name) + '/index.html')); // want path-traversal
app.get('/download', (req, res) => res.download('/srv/manuals/' + req.query.name)); // want path-traversal
