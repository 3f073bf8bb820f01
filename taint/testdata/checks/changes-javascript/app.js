const app = require('express')(), fs = require('fs'), path = require('path');
const slugify = require('slugify'), purify = require('dompurify'), he = require('he');
const ENTITIES = { '<': '&lt;', '>': '&gt;' }, OTHER = new RegExp('[^a-z0-9]', 'gi');

app.get('/files', (req) => {
  const v = req.query.v, open = (name) => path.join('/srv', name);
  fs.unlinkSync(open(v.replace(OTHER, '')));
  fs.unlinkSync(open(v.replace(/[^a-z0-9]/i, ''))); // want path-traversal
  fs.unlinkSync(open(v.replace(/\.\.\//g, ''))); // want path-traversal
  fs.unlinkSync(open(path.normalize(v).replace(/^(\.\.[/\\])+/, '')));
  fs.unlinkSync(open(v.replace(/^(\.\.[/\\])+/, ''))); // want path-traversal
  fs.unlinkSync(open(v.replace(/^.*[/\\]/s, '')));
  fs.unlinkSync(open(v.split(/[/\\]/).pop()));
  fs.unlinkSync(open(v.split(/[/\\]/).filter(Boolean).join('/'))); // want path-traversal
  fs.unlinkSync(open(path.parse(v).name));
  fs.unlinkSync(open(slugify(v)));
  fs.unlinkSync(open(Buffer.from(v).toString('hex')));
  fs.unlinkSync(open(Buffer.from(v.replace(/\W/g, ''), 'base64').toString())); // want path-traversal
});

app.get('/page', (req, res) => {
  const v = req.query.v;
  res.send(v.replace(/[<>]/g, (c) => ENTITIES[c] || c));
  res.send(`<p title="${v.replace(/[<>]/g, (c) => ENTITIES[c])}">`); // want xss
  res.send(v.split('<').join('&lt;'));
  res.send(v.replace('<', '&lt;')); // want xss
  res.send(v.replace(/<[^>]*>/g, '')); // want xss
  res.send(`<div>${purify.sanitize(v)}</div>`);
  res.send(`<div title="${purify.sanitize(v)}">`); // want xss
  res.send(he.decode(purify.sanitize(v))); // want xss
  res.send(decodeURIComponent(he.encode(v))); // want xss
  res.send(`<p title='${encodeURIComponent(v)}'>`); // want xss
});
