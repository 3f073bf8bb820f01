const express = require('express');
const fs = require('fs');
const { openStream, push, reply } = require('./helpers');
const app = express();

app.get('/one-branch', (req, res) => {
  if (req.query.raw) res.type('text');
  res.send('<b>' + req.query.q); // want xss
});
app.get('/both-branches', (req, res) => {
  if (req.query.raw) res.type('text');
  else res.set({ 'Content-Type': 'application/json; charset=utf-8' });
  res.send('<b>' + req.query.q);
});
app.get('/replaced', (req, res) => {
  res.type('json');
  res.type('html');
  res.send(req.query.q); // want xss
});
app.get('/chosen', (req, res) => res.type(req.query.raw ? 'txt' : 'html').send(req.query.q)); // want xss
app.get('/chained', (req, res) => res.status(400).type('text/plain').send(req.query.q));
app.get('/saved', (req, res) => res.attachment('a.html').type('html').send(req.query.q));
app.get('/svg', (req, res) => res.type('image/svg+xml').send(req.query.q)); // want xss
app.get('/json-as-html', (req, res) => {
  res.writeHead(200, 'OK', { 'content-type': 'text/html' });
  res.end(JSON.stringify(req.query.q)); // want xss
});
app.get('/caught', (req, res) => {
  try {
    const text = fs.readFileSync('/srv/a');
    res.type('json').send(text);
  } catch {
    res.send('No ' + req.query.q); // want xss
  }
});
app.get('/helpers', (req, res) => {
  openStream(res);
  setInterval(() => push(res, req.query.q), 1000);
});
app.get('/typed-by-argument', (req, res) => reply(res, 'text/csv', req.query.q));
app.get('/typed-after-listening', (req, res) => {
  req.on('data', (chunk) => res.write(chunk));
  res.type('bin');
});
app.get('/inner', (req, res) => {
  function fail() { res.send(req.query.q); } // want xss
  function done() { res.send(req.query.q); }
  if (!req.query.id) return fail();
  res.type('text');
  done();
});

const listeners = new Set();
app.get('/listen', (req, res) => {
  listeners.add(res);
  openStream(res);
});
app.post('/say', (req) => {
  for (const out of listeners) out.write(req.body.text);
  listeners.forEach((out) => out.write(req.body.text));
});
const pages = [];
app.get('/watch', (req, res) => pages.push(res));
app.post('/show', (req) => pages.forEach((out) => out.write(req.body.text))); // want xss

const api = express.Router();
api.use((req, res, next) => {
  res.type('json');
  next();
});
api.get('/echo', (req, res) => res.send(req.query.q));
app.use('/api', api);
app.get('/echo', (req, res) => res.send(req.query.q)); // want xss
