const dns = require('dns').promises;
const https = require('https');
const { exec } = require('child_process');
const { useAgent } = require('request-filtering-agent');
const unknown = require('unknown-library');
const app = require('express')();

function word(text, raw = false) {
  return raw ? text : 'default';
}
const handOn = (text, raw) => word(text, raw);
const always = (text) => word(text, false);
function run(text, mode) {
  if (mode === 'shell') exec(text); // level ruled-out
  if (mode !== 'shell') exec('wc ' + text); // level kept
}
let remembered;
function base(absolute) {
  if (!absolute) return '/';
  return remembered;
}

app.get('/flags', (req) => {
  const q = req.query.q;
  remembered = q;
  exec(word(q)); // level ruled-out
  exec(word(q, true)); // level kept
  exec(word(q, req.query.raw)); // level kept
  exec(handOn(q, false)); // level ruled-out
  exec(handOn(q, true)); // level kept
  exec(always(q)); // level ruled-out
  exec(word(q, false) + word(q, true)); // level kept
  exec(base(false)); // level ruled-out
  exec(base(true)); // level kept
  run(q, 'plain');
});

async function refusePrivate(url) {
  const { address } = await dns.lookup(new URL(url).hostname);
  if (address.startsWith('10.')) throw new Error('private');
}
const load = (url) => fetch(url); // level screened
const pinned = new https.Agent({ lookup: (host, options, done) => dns.lookup(host).then(done) });

app.get('/screens', async (req) => {
  const url = req.query.url;
  await fetch(url); // level kept
  await refusePrivate(url);
  await fetch(url); // level screened
  await load(url);
  await fetch(req.query.other); // level kept
  await fetch(req.query.other, { agent: pinned }); // level screened
  await fetch(req.query.other, { agent: useAgent(req.query.other) }); // level screened
  await fetch(req.query.third, { agent: new https.Agent({ keepAlive: true }) }); // level kept
});

class Hook {
  async send(settings) {
    const target = new URL(settings.hook.url);
    await refusePrivate(settings.hook.url);
    await fetch(target); // level screened
    await fetch(settings.hook.other); // level kept
    await require('axios')({ method: 'post', url: settings.hook.url }); // level screened
  }
}
app.post('/hook', (req) => new Hook().send(req.body));

const { pad } = require('./pad');
const own = (text) => text + ' ';

app.get('/far', (req) => {
  exec(pad(pad(unknown(req.query.q)))); // level kept
  exec(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(req.query.q)))))))))))))))))); // level kept
  exec(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(pad(unknown(req.query.q)))))))))))))))))); // level distant
  exec(own(own(own(own(own(own(own(own(own(own(own(own(own(own(own(own(unknown(req.query.q)))))))))))))))))); // level kept
});
