const app = require('express')();

function requireLogin(req, res, next) { if (req.session.user) next(); }
app.post('/settings/webhook', requireLogin, (req) => fetch(req.body.url));
app.post('/settings/open', (req) => fetch(req.body.url)); // want ssrf
app.post('/preview', requireLogin, (req) => fetch(req.body.url)); // want ssrf
