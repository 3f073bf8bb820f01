const app = require('express')();
const url = require('url');

app.get('/a/:id', (req, res) => {
  res.redirect(`${req.originalUrl}/`); // level unusual
  res.redirect(req.path.replace('/a', '/b')); // level unusual
  res.redirect(req.get('Referer') || '/'); // level unusual
  res.redirect(`https://${req.headers.host}/`); // level unusual
  res.redirect(req.cookies.back); // level unusual
  fetch(`http://localhost:${process.env.PORT}${req.url}`); // level unusual
  fetch(`http://${req.headers.host}/`); // level kept
  res.redirect(req.get('X-Next')); // level kept
  res.redirect(req.url.slice(3)); // level kept
  res.redirect(req.url.split('?to=')[1]); // level kept
  res.redirect(/to=(.*)/.exec(req.url)[1]); // level kept
  res.redirect(req.url.replace('/a/', '')); // level kept
  res.redirect(url.parse(req.url, true).query.to); // level kept
  res.redirect(new URL(req.url, 'http://host').searchParams.get('to')); // level kept
  res.redirect(unknown(req.url)); // level kept
  res.redirect(req.query.to || req.path); // level kept
  res.send(`No ${req.url}`); // level kept
  new RegExp(req.query.q); // level kept
  import(`./locales/${req.query.language}.js`); // level kept
});

app.get('/b', (req, res) => {
  const { search } = new URL(req.url, 'http://host');
  res.redirect(process.env.BASE + search); // level unusual
  res.redirect(new URLSearchParams(search).get('to')); // level kept
  res.redirect(search.slice(4)); // level kept
});
