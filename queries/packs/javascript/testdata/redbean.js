const fs = require('fs');
const { R } = require('redbean-node');
const app = require('express')();

app.post('/book', async (req) => {
  const book = await R.findOne('book', ' id = ? ', [req.body.id]);
  book.cover_file = req.body.cover;
  book.folder = '/srv';
  await R.store(book);
  await R.getAll('select * from book order by ' + req.body.order); // want sql-injection
  await R.find('book', ` title = '${req.body.title}' `); // want sql-injection
});

app.post('/shelf', async (req) => {
  const shelf = R.dispense('shelf');
  shelf.label = req.body.label;
  await R.store(shelf);
});

app.get('/book', async () => {
  const book = await R.load('book', 1);
  fs.readFileSync(book.coverFile); // want path-traversal
  fs.readFileSync(book.folder);
  fs.readFileSync(book.label);
  for (const shelf of await R.findAll('shelf')) fs.readFileSync(shelf.label); // want path-traversal
});
