const app = require('express')();
const Joi = require('joi');
const { celebrate, Segments } = require('celebrate');
const { exec } = require('child_process');
const Users = require('mongoose').model('User', {});

const schema = Joi.object({
  name: Joi.string().alphanum().min(3).required(),
  role: Joi.string().valid('admin', 'guest'),
  code: Joi.string().pattern(new RegExp('^[A-Z]{3}$')),
  other: Joi.string().pattern(/^[a-z]+$/, { invert: true }),
  bio: Joi.string().allow(''),
});

app.post('/checked', (req, res) => {
  const { error, value } = schema.validate(req.body);
  if (error) return res.sendStatus(400);
  exec(`add ${value.name} ${value.role} ${req.body.code}`);
  exec('add ' + value.other); // want command-injection
  exec('add ' + value.bio); // want command-injection
  Users.find(value);
});
app.post('/ignored', (req, res) => {
  const { value } = schema.validate(req.body);
  exec('add ' + value.name); // want command-injection
});
app.post('/open', (req, res) => {
  const { error, value } = schema.validate(req.body, { allowUnknown: true });
  if (error !== undefined) throw error;
  exec('add ' + value.name);
  exec('add ' + value.extra); // want command-injection
});

function validateUser(user) {
  return schema.validate(user);
}
app.post('/helper', (req, res) => {
  const { name, bio } = req.body;
  if (validateUser({ name, bio }).error) return res.sendStatus(400);
  exec('add ' + name);
  exec('add ' + bio); // want command-injection
});
app.post('/async', async (req, res) => exec('add ' + (await schema.validateAsync(req.body)).name));
app.post('/celebrate', celebrate({ [Segments.BODY]: schema, query: { page: Joi.number() } }), (req, res) => {
  exec(`add ${req.body.name} ${req.query.page}`);
  exec('add ' + req.body.bio); // want command-injection
});

require('@hapi/hapi').server().route({
  path: '/users',
  options: { validate: { payload: schema } },
  handler(request) {
    exec('add ' + request.payload.name);
    exec('add ' + request.payload.bio); // want command-injection
  },
});
