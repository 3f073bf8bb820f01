const express = require('express');
const { body, param, query, validationResult } = require('express-validator');
const { exec } = require('child_process');
const Users = require('mongoose').model('User', {});
const app = express();

app.post('/checked', body('name').not().isEmpty().isAlphanumeric().withMessage('letters'), body('bio').isLength({ max: 9 }), (req, res) => {
  exec('add ' + req.body.name); // want command-injection
  const errors = validationResult(req);
  if (!errors.isEmpty()) return res.sendStatus(400);
  exec('add ' + req.body.name);
  exec('add ' + req.body.bio); // want command-injection
  exec('add ' + req.query.name); // want command-injection
  Users.find({ bio: req.body.bio }); // want nosql-injection
});
app.get('/never-asked/:id', param('id').isInt(), (req, res) => exec('show ' + req.params.id)); // want command-injection
app.post('/sanitized', [body('id').toInt(), body('text').trim().escape()], (req, res) => {
  exec('show ' + req.body.id);
  res.send('<p>' + req.body.text + '</p>');
  exec('show ' + req.body.text); // want command-injection
});

const rules = () => [query(['from', 'to']).isISO8601(), query('odd').not().isInt(), body('items.*.id').isUUID()];
function reject(req, res, next) {
  if (validationResult(req).isEmpty()) return next();
  res.sendStatus(400);
}
const wrap = (handler) => (req, res, next) => handler(req, res).catch(next);
const report = async (req, res) => {
  exec(`report ${req.query.from} ${req.query.to}`);
  for (const item of req.body.items) exec('report ' + item.id);
  exec('report ' + req.query.odd); // want command-injection
};
app.post('/report', ...rules(), reject, wrap(report));
app.post('/too-early', reject, rules(), wrap(async (req, res) => exec('report ' + req.query.from))); // want command-injection
app.get('/counted', query('id').isInt(), (req, res) => {
  if (validationResult(req).array().length > 0) return;
  exec('show ' + req.query.id);
});
