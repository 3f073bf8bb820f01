// Runs each expression of input.json with a hostile input, and prints for each whether that took effect.
const fs = require('fs');
const os = require('os');
const path = require('path');

const { Package: name, Module: module_, Probes: probes } = require('./input.json');

async function yaml(probe) {
  const yaml = require(name);
  const req = { query: { x: '!!js/function "function () {}"' } };
  try {
    return [new Function('yaml', 'req', `return ${probe}`)(yaml, req)].flat().some((value) => typeof value === 'function');
  } catch {
    return false;
  }
}

// The server is this process's own, on the loopback address, and its files are temporary ones.
async function express(probe) {
  const top = fs.mkdtempSync(path.join(os.tmpdir(), 'probe-'));
  const root = path.join(top, 'files');
  for (const dir of ['files', 'files-old']) fs.mkdirSync(path.join(top, dir));
  fs.writeFileSync(path.join(top, 'files-old', 'a.txt'), 'OPENED');
  const handle = new Function('req', 'res', 'path', 'root', probe);
  const server = require(name)().use((req, res) => handle(req, res, path, root)).use((error, req, res, next) => res.end()).listen(0, '127.0.0.1');
  await new Promise((ready) => server.once('listening', ready));
  let opened = false;
  for (const x of ['../files-old/a.txt', '-old/a.txt', `${top}/files-old/a.txt`, `${top}/files-old`]) {
    const reply = await fetch(`http://127.0.0.1:${server.address().port}/?x=${encodeURIComponent(x)}`, { redirect: 'manual' });
    opened ||= await reply.text() === 'OPENED';
  }
  server.close();
  server.closeAllConnections();
  fs.rmSync(top, { recursive: true });
  return opened;
}

Promise.all(probes.map({ 'js-yaml': yaml, express }[module_])).then((effects) => console.log(JSON.stringify(effects)));
