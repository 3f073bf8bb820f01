const { Model, raw } = require('objection');

class Note extends Model {}

require('express')().get('/', async (req, res) => {
  res.send((await Note.query().where('title', req.query.title).first()).html);
  Note.query().whereRaw(`title = '${req.query.title}'`); // want sql-injection
  Note.query().select(raw(req.query.column)); // want sql-injection
});
