const { exec } = require('child_process');
const fs = require('fs');
const path = require('path');
const app = require('express')();

const ALLOWED = ['ls', 'date'];
const TOOLS = { ls: true, date: true };
const isWord = (text) => typeof text === 'string' && /^\w+$/.test(text);

app.get('/', (req) => {
  if (req.query.q === 'ls') exec(req.query.q);
  if (req.query.q === 'ls') exec(req.query.other); // want command-injection
  const q = req.query.q;
  if (ALLOWED.includes(q)) exec(q);
  if (ALLOWED.indexOf(q) !== -1) exec(q);
  if (ALLOWED.indexOf(q) < 0) exec(q); // want command-injection
  if (TOOLS[q]) exec(q);
  if (isWord(q)) exec('wc ' + q);
  if (/^\w+/.test(q)) exec(q); // want command-injection
  if (/^\w+$/m.test(q)) exec(q); // want command-injection
  if (!/[^a-z]/.test(q)) exec('wc ' + q);
  if (!/[;]/.test(q)) exec(q); // want command-injection
  if (typeof q === 'number') exec('sleep ' + q);
  if (typeof q === 'string') exec(q); // want command-injection
  exec('sleep ' + q.length);
});

app.get('/file', (req) => {
  const raw = '/srv/' + req.query.name;
  if (raw.startsWith('/srv/')) fs.readFileSync(raw); // want path-traversal
  const file = path.resolve('/srv', req.query.name);
  if (file.indexOf('/srv/') >= 0) fs.readFileSync(file); // want path-traversal
  if (!file.startsWith('/srv/')) return;
  fs.readFileSync(file);
});

function isInside(root, name) {
  const base = path.resolve(root);
  const target = path.resolve(root, name);
  return target === base || target.startsWith(base + path.sep);
}

app.get('/inside', (req) => {
  const file = path.join('/srv', req.query.name);
  if (path.normalize(file) === file) fs.readFileSync(file); // want path-traversal
  if (isInside('/srv', file)) fs.readFileSync(file);
  else fs.readFileSync(file); // want path-traversal
});

app.get('/empty', (req) => {
  const name = req.query.name;
  if (!name) exec('echo ' + name);
  else exec('echo ' + name); // want command-injection
  exec(name && 'ls');
  exec(name || 'ls'); // want command-injection
});

app.get('/glob', (req) => {
  new RegExp(req.query.q.replace(/[.+^${}()|[\]\\]/g, '\\$&').replace(/\*/g, '.*'));
  new RegExp(req.query.q.replace(/[.]/g, '\\$&')); // want regex-injection
});

function localize(language) {
  return require('i18n-loader').load(language);
}

app.get('/either', (req) => {
  localize(req.query.language);
  localize((text) => exec(text));
});

app.get('/class', (req) => {
  const body = req.body;
  if (Object.prototype.toString.call(body) === '[object Object]') exec(body.command); // want command-injection
});

app.get('/part', (req) => {
  exec('kill ' + req.query.id.match(/pid (\d+)/)[1]);
  const found = /(\w+)=(\w+)/.exec(req.query.pair);
  if (found) exec('echo ' + found[2]);
  if (found) exec('echo ' + req.query.pair); // want command-injection
  exec('echo ' + /name=(.*)/.exec(req.query.pair)[1]); // want command-injection
});
