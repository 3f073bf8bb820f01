const app = require('express')();
const { exec } = require('child_process');

app.get('/a/:id(\\d+)/:kind(new|old)/:name', (req, res) => {
  exec(`show ${req.params.id} ${req.params.kind}`);
  exec('show ' + req.params.name); // want command-injection
  exec('show ' + req.query.id); // want command-injection
});
app.get('/star/:id([a-z]*)', (req, res) => exec('show ' + req.params.id)); // want command-injection

const show = (req, res) => exec('show ' + req.params.id); // want command-injection
app.get('/b/:id(\\d+)', show);
app.get('/c/:id', show);
