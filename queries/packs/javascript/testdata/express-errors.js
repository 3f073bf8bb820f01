const app = require('express')();

app.get('/', (req, res, next) => {
  const error = new Error('no page ' + req.query.page);
  error.help = '/help';
  next(error);
});

app.use((error, req, res, next) => {
  res.send('<p>' + error.message); // want xss
  res.redirect(error.help);
});
