const app = require('express')();

app.use((req, res, next) => {
  res.plainSend = res.send;
  res.send = (body) => {
    res.plainSend(body); // level repeated
  };
  next();
});

const refuse = (req, res) => res.send(`No ${req.body.name}`); // level kept
app.post('/a', refuse);
app.put('/a', refuse);
app.patch('/a', (req, res) => {
  res.send(`No ${req.body.name}`); // level harmless-sink
  res.redirect(req.body.next); // level harmless-sink
  eval(req.body.code); // level kept
});
app.route('/b').delete((req, res) => {
  setTimeout(() => res.send(`No ${req.query.name}`)); // level harmless-sink
});
class Books {
  rename(req, res) { fail(res, req.body.title); }
}
const fail = (res, why) => res.send(why); // level harmless-sink
const books = new Books();
app.put('/c', books.rename.bind(books));
