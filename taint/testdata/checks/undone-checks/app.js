const { exec } = require('child_process');
const fs = require('fs');
const path = require('path');
const { z } = require('zod');
const { body } = require('express-validator');
const app = require('express')();
const ROOT = '/srv/files';

const staysJoined = (name) => path.join(ROOT, name).startsWith(ROOT + path.sep);

app.get('/joined', (req) => {
  const name = req.query.name;
  const early = path.join(ROOT, name);
  if (!staysJoined(name)) return;
  fs.readFileSync(early);
  fs.readFileSync(path.join(ROOT, name));
  fs.readFileSync(`${ROOT}/${name}`);
  fs.readFileSync(path.resolve(ROOT, name)); // want path-traversal
  fs.readFileSync(name); // want path-traversal
});

app.get('/normalised', (req) => {
  const name = req.query.name;
  if (path.normalize(name).startsWith('..')) return;
  fs.readFileSync(path.join(ROOT, name)); // want path-traversal
  if (path.isAbsolute(name)) return;
  fs.readFileSync(path.join(ROOT, name));
});

app.get('/changed', (req) => {
  const name = req.query.name;
  if (!path.resolve(ROOT, name).startsWith(ROOT + path.sep)) return;
  fs.readFileSync(path.resolve(ROOT, name));
  fs.readFileSync(path.resolve(ROOT, name.replace(/\.json$/, '')));
  fs.readFileSync(path.resolve(ROOT, decodeURIComponent(name))); // want path-traversal
  fs.readFileSync(path.resolve(ROOT, name.trim())); // want path-traversal
  fs.readFileSync(path.resolve(ROOT, name.replace(/_/g, ''))); // want path-traversal
  fs.readFileSync(path.resolve(ROOT, name.replaceAll('../', ''))); // want path-traversal
});

app.get('/word', (req) => {
  const word = req.query.word.split('').filter((c) => /[a-z]/.test(c)).join('');
  exec('wc ' + word);
  exec(word); // want command-injection
  fetch('https://api.example.org/' + word);
  fetch('https://api.example.org' + word); // want ssrf
  exec('wc ' + req.query.word.split(',').filter((c) => /[a-z]/.test(c)).join('')); // want command-injection
});

app.get('/hex', (req) => {
  const id = req.query.id;
  if (!/^\w+$/.test(id)) return;
  exec('wc ' + Buffer.from(id, 'hex').toString()); // want command-injection
  if (id.startsWith('user_')) exec('wc ' + Buffer.from(id, 'hex').toString());
});

function refuse(why) { throw new Error(why); }
function warn(why) { console.warn(why); }
app.get('/stopped', (req) => {
  const { a, b, host } = req.query;
  if (!/^\w+$/.test(a)) refuse('a');
  exec('wc ' + a);
  if (!/^\w+$/.test(b)) warn('b');
  exec('wc ' + b); // want command-injection
  if (!/^\w+$/.test(b)) process.exit(1);
  exec('wc ' + b);
  if (!host.endsWith('.example.org')) return;
  fetch(`https://${host}/status`); // want ssrf
  if (/[/\\?#]/.test(host)) return;
  fetch(`https://${host}/status`);
});

const Page = z.object({ name: z.string().regex(/^[\w%]+$/), language: z.enum(['de', 'en']).catch('en') });
app.get('/declared', (req) => {
  const page = Page.parse(req.query);
  fs.readFileSync(path.join(ROOT, page.name));
  fs.readFileSync(path.join(ROOT, decodeURIComponent(page.name))); // want path-traversal
  fs.readFileSync(path.join(ROOT, page.language));
  fs.readFileSync(path.join(ROOT, req.query.language)); // want path-traversal
});

app.post('/escaped', body('link').escape(), (req, res) => {
  res.send(`<p title="${req.body.link}">`);
  res.send(`<a href="${req.body.link}">`); // want xss
});
