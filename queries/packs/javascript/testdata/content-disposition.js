const contentDisposition = require('content-disposition');

require('express')()
  .get('/save', (req, res) => res.set('Content-Disposition', contentDisposition('a.html')).send(req.query.a))
  .get('/typed', (req, res) => {
    res.setHeader('content-disposition', contentDisposition('a.html', { type: 'attachment' }));
    res.send(req.query.a);
  })
  .get('/show', (req, res) => {
    res.set('Content-Disposition', contentDisposition('a.html', { type: 'inline' }));
    res.send(req.query.a); // want xss
  });
