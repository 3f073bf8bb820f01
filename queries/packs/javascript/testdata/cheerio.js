const cheerio = require('cheerio');
const jsesc = require('jsesc');
const app = require('express')();

app.get('/raw', (req, res) => {
  const $ = cheerio.load('<html></html>');
  const head = $('head');
  head.append($(`<meta content="${req.query.a}">`));
  res.send($.root().html()); // want xss
});

app.get('/inner', (req, res) => {
  const $ = cheerio.load('<p></p>');
  $('body').find('p').html(req.query.a);
  res.send($.html()); // want xss
});

app.get('/escaped', (req, res) => {
  const $ = cheerio.load('<html></html>');
  $('title').text(req.query.a);
  $('head').append($('<meta>').attr('content', req.query.a));
  $('head').append(`<script>show('${jsesc(req.query.a, { isScriptContext: true })}')</script>`);
  res.send($.html());
});
