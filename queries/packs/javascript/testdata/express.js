const express = require('express');
const router = express.Router();

router.route('/a').get((req, res) => res.status(200).send(req.query.a)); // want xss
router.get('/b', [(req, res) => res.redirect(req.get('Referer'))]); // want open-redirect
router.get('/c', (req, res) => res.redirect('/items/' + req.params.id));
router.get('/d', (req, res) => res.type('text').send(req.query.a));
router.get('/e', (req, res) => res.send({ a: req.query.a }));
router.get('/f', (req, res) => res.sendFile(req.params.name)); // want path-traversal
router.get('/g', (req, res) => res.sendFile(req.params.name, { root: '/srv' }));
router.get('/h', (req, res) => res.send(req.method));
router.post('/i', (req, res) => res.end(req.body.a)); // want xss
express().use((error, req, res, next) => res.send(req.originalUrl)); // want xss
express().use((error, req, res, next) => res.send(req.body.name)); // want xss
express().use((error, req, res, next) => res.redirect(error.path));
express().use((...args) => args[1].send(args[0].query.q)); // want xss

module.exports = (app) => app.get('/j', (req, res) => res.send(req.cookies.a)); // want xss

router.get('/k', (req, res) => {
  res.locals.done = (text) => res.send(text); // want xss
  finish(req, res);
});
function finish(req, res) {
  (res.locals.done || String)(req.query.a);
}
