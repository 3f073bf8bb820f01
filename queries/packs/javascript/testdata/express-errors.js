const app = require('express')();

app.get('/', (req, res, next) => {
  const error = new Error('no page ' + req.query.page);
  error.help = '/help';
  next(error);
});

app.get('/plain', (req, res, next) => next({ detail: req.query.page }));

app.use((error, req, res, next) => {
  res.send('<p>' + error.message); // want xss
  res.send('<p>' + error.detail); // want xss
  res.redirect(error.help);
});

require('./server').use((req, res, next) => res.redirect(req.query.to)); // want open-redirect
