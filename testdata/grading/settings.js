const app = require('express')();

function signedIn(req, res, next) {
  if (!req.session.user) return res.sendStatus(401);
  next();
}
app.post('/search', signedIn, (req) => { process.env.SEARCH_URL = req.body.url; });
app.post('/feed', (req) => { process.env.FEED_URL = req.body.url; });
app.get('/', signedIn, (req, res) => {
  fetch(process.env.SEARCH_URL); // level setting
  res.send(process.env.SEARCH_URL); // level kept
  fetch(process.env.FEED_URL); // level kept
  fetch(req.query.url); // level kept
});

// This program has administrators, so another user's webhook is not the operator's.
app.post('/settings/webhook', signedIn, (req) => fetch(req.body.url)); // level kept
