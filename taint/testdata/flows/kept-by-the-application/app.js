const { AsyncLocalStorage } = require('node:async_hooks');
const { exec } = require('child_process');
const app = require('express')();

app.locals.run = (text) => exec(text); // want command-injection
app.set('shell', { run: (text) => exec(text) }); // want command-injection
app.set('other', { run: (text) => exec(text) });

const storage = new AsyncLocalStorage();
app.use((req, res, next) => storage.run({ user: req.query.user, home: '/srv' }, next));

app.get('/', (req) => {
  req.app.locals.run(req.query.text);
  req.app.get('shell').run(req.query.text);
  exec(storage.getStore().user); // want command-injection
  exec(storage.getStore().home);
});
