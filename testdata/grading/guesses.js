const { exec } = require('child_process');
const unknown = require('unknown-library');
const app = require('express')();
const shelf = unknown.connect();

app.get('/lookups', async (req) => {
  const id = req.query.id;
  exec(shelf.getCover(id)); // level lookup
  exec((await shelf.cover(id)).path); // level lookup
  exec((await unknown.loadBook(id)).path); // level lookup
  exec(await cover(id)); // level lookup
  exec(unknown.verify(id, 'key')); // level lookup
  exec(shelf.getCover(id) + id); // level kept
  exec(shelf.polish(id)); // level kept
  exec(shelf.polish(id).trim()); // level kept
  exec(shelf.parseOptions(id).path); // level kept
  exec(unknown.getExtension(id)); // level kept
  exec(unknown.inspect(id).path); // level kept
  exec(unknown(id).getName()); // level kept
});
const cover = (id) => shelf.selectCover({ id });

function sorted(query) {
  exec(query.order); // level ruled-out
  exec('ls ' + query); // level kept
}
function named(query) {
  exec(query.order); // level ruled-out
}
function parsed(query) {
  exec(JSON.parse(query).order); // level kept
}
app.get('/texts', (req) => {
  sorted(`set:${req.query.id}`);
  parsed(`{"order": "${req.query.id}"}`);
  named(req.query.name.trim());
});

const users = {
  ban(id) { return id; },
  archive(id, folder) { exec('tar ' + id + folder); }, // level guesses
};
const actions = {
  list() { return []; },
  run(line) { exec(line); }, // level kept
};
app.get('/names', (req, res) => {
  users.archive('old', '/tmp');
  users[res.locals.action](req.query.id);
  actions[req.query.action](req.query.line);
});
