const express = require('express');
const escapeHtml = require('escape-html');
const { printLabel } = require('./labels');

const app = express();
const page = (body) => `<!DOCTYPE html><main>${body}</main>`;

app.get('/search', (req, res) => {
  res.send(page(`Nothing found for ${req.query.q}`)); // want xss
});

// Safe: the name is escaped.
app.get('/welcome', (req, res) => {
  res.send(page(`Welcome, ${escapeHtml(req.query.name)}`));
});

app.post('/orders', express.json(), (req, res) => {
  const { address } = req.body;
  // Escaping for HTML does nothing for a shell.
  printLabel({ address: escapeHtml(address), printer: 'dispatch' });
  res.sendStatus(202);
});

module.exports = app;
