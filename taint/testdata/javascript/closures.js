const { exec } = require('child_process');
const app = require('express')();

function prefixAll(prefix, names) {
  return names.map((name) => prefix + name).join(' ');
}

function constant(value) {
  return () => value;
}

function siblings(value) {
  function outer() { return inner(); }
  function inner() { return value; }
  return outer();
}

function each(list, fn) {
  return list.map((item) => fn(item))[0];
}

const wrap = (fn, ...args) => fn(...args);

app.get('/', (req) => {
  const q = req.query.q;
  exec(prefixAll(q, ['a'])); // want command-injection
  exec(prefixAll('ls ', ['a']));
  exec(constant(q)()); // want command-injection
  exec(constant('ls')());
  exec(siblings(q)); // want command-injection
  exec(siblings('ls'));
  exec(each([q], (x) => x)); // want command-injection
  exec(each([q], () => 'ls'));
  exec(wrap((a, b) => b, 'ls', q)); // want command-injection
  exec(wrap((a, b) => a, 'ls', q));

  let late = 'ls';
  setTimeout(() => exec(late), 0); // want command-injection
  late = q;

  let total = '';
  exec(total);
  [q].forEach((part) => { total += part; });
  exec(total); // want command-injection
});

app.post('/', (req) => {
  let body = '';
  req.on('end', () => exec(body)); // want command-injection
  req.on('data', (chunk) => { body += chunk; });
});

const store = { last: '', fixed: 'ls' };
app.put('/', (req) => { store.last = req.body.name; });
app.delete('/', () => {
  exec(store.last); // want command-injection
  exec(store.fixed);
});

app.patch('/', async (req) => {
  const later = await new Promise((resolve) => setTimeout(() => resolve(req.query.q), 1));
  exec(later); // want command-injection
  const queue = ['ls', req.query.q];
  queue.shift();
  exec(queue[0]); // want command-injection
});

function format(text, options, callback) {
  let done = callback;
  if (typeof options === 'function') done = options;
  Promise.resolve(text).then((result) => done(result));
}
app.get('/optional', (req) => {
  format(req.query.q, (text) => exec(text)); // want command-injection
  format(req.query.q, {}, (text) => exec(text)); // want command-injection
});
