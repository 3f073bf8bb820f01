const { Comment, Page } = require('./models');

require('express')()
  .post('/a', ({ body: { text, votes, kind } }) => new Comment({ text, votes, kind }).save())
  .post('/b', (req) => Page.updateOne({}, { $set: { title: req.body.title } }))
  .get('/c', async (req, res) => {
    const comments = await Comment.find().sort('votes').lean().exec();
    res.write(comments.map((c) => `<p>${c.votes} ${c.kind}</p>`).join(''));
    res.write(comments.map((c) => `<p>${c.text}</p>`).join('')); // want xss
  })
  .get('/d', (req, res) => Page.findOne({}, (error, page) => {
    res.write(page.text);
    res.write(page.title); // want xss
  }));
