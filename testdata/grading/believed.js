const wanted = (req) => req.query.next.trim();

require('express')().get('/back', (req, res) => {
  res.redirect(wanted(req) || req.path); // level kept
});
