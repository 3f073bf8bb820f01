const fs = require('fs');
const path = require('path');
const app = require('express')();

app.get('/a/:name', ({ params: { name } }) => {
  if (name.includes('/') || name.includes('\\') || name === '..') return;
  fs.readFileSync(path.join('/srv', name, 'notes.txt'));
});

app.get('/b/:name', ({ params: { name } }) => {
  if (name.includes('/') || name.includes('\\')) return;
  fs.readFileSync(path.join('/srv', name, 'notes.txt')); // want path-traversal
});
