const axios = require('axios');

require('express')().get('/', async (req, res) => {
  res.send(await fetch(req.query.url)); // want ssrf
  fetch(`https://example.com/${req.query.path}`);
  fetch(`https://${req.query.host}/`); // want ssrf
  axios.create().post(req.query.url); // want ssrf
  axios({ url: 'https://example.com/', data: req.query.data });
  require('got')(req.query.url); // want ssrf
});
