const User = require('mongoose').model('User');

require('express')().post('/', (req) => {
  User.findOne({ name: req.body.name }); // want nosql-injection
  User.find(req.query); // want nosql-injection
  User.findOne({ name: String(req.body.name) });
  User.findOne({ key: `user:${req.body.name}` });
  User.findOne({ name: { $eq: req.body.name } });
  User.find({ $where: `this.name == '${req.body.name}'` }); // want nosql-injection
  User.updateOne({ name: 'a' }, { $set: { text: req.body.text } });
});
