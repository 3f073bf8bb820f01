const app = require('express')();
const disposition = require('content-disposition');

app.get('/a', (req, res) => res.set('Content-Disposition', disposition(req.query.name)).send(req.query.text));
app.get('/b', (req, res) => res.set('Content-Disposition', disposition('a.html', { type: 'attachment' })).send(req.query.text));
app.get('/c', (req, res) => res.set('Content-Disposition', disposition('a.html', { type: 'inline' })).send(req.query.text)); // want xss
app.get('/d', (req, res) => res.send(`<script>show(${JSON.stringify(req.query).replace(/</g, '\\u003c')})</script>`));
app.get('/e', (req, res) => res.send(`<script>show(${JSON.stringify(req.query)})</script>`)); // want xss
app.get('/f', (req, res) => res.send(`<script>show(${req.query.text.replace(/</g, '')})</script>`)); // want xss
