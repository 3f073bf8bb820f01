const express = require('express');
const mongoSanitize = require('express-mongo-sanitize');
const Pet = require('mongoose').model('Pet', {});

const app = express();
app.use(express.json());
app.post('/before', (req, res) => Pet.find({ owner: req.body.owner })); // want nosql-injection
app.use(mongoSanitize({ replaceWith: '_' }));
app.use('/pets', require('./pets'));
app.post('/script', (req, res) => Pet.find({ $where: 'this.age > ' + req.body.age })); // want nosql-injection

const early = express();
early.use(mongoSanitize());
early.use(express.json());
early.post('/body', (req, res) => Pet.find({ owner: req.body.owner })); // want nosql-injection
early.get('/query', (req, res) => Pet.find({ owner: req.query.owner }));

const partial = express();
partial.use('/api', mongoSanitize());
partial.use(mongoSanitize({ dryRun: true }));
if (process.env.STRICT) partial.use(mongoSanitize());
partial.get('/api/pets', (req, res) => Pet.find(req.query));
partial.get('/apiary', (req, res) => Pet.find(req.query)); // want nosql-injection
partial.get('/one', mongoSanitize(), (req, res) => Pet.find(req.query));
partial.get('/text/:name', (req, res) => {
  const { name } = req.params;
  Pet.find({ name, token: req.header('x-token'), path: req.path });
  Pet.find({ name: req.cookies.name }); // want nosql-injection
  Pet.find({ $where: req.params.name }); // want nosql-injection
});

const own = express();
own.use((req, res, next) => {
  mongoSanitize.sanitize(req.query);
  req.body = require('mongo-sanitize')(req.body);
  next();
});
own.post('/pets', (req, res) => {
  Pet.find({ owner: req.body.owner, name: req.query.name });
  Pet.find({ name: req.cookies.name }); // want nosql-injection
});
