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
  format('ls', (text) => exec(text));
  format('ls', {}, (text) => exec(text));
});

function logged(action) {
  return (...args) => action(...args);
}
const actions = {};
actions.run = logged((command) => exec(command)); // want command-injection
actions.list = logged((command) => exec(command));
actions.dry = { run: logged((command) => exec(command)) };
app.get('/wrapped', (req) => {
  actions.run(req.query.q);
  actions.list('ls');
});

function repeat(items, visit) {
  for (let i = 0; i < 3; i++) visit(items);
}
app.get('/repeated', (req) => {
  repeat([{}], (items) => { items[0].name = req.query.q; });
  repeat([{ name: 'ls' }], (items) => exec(items[0].name));
});

const service = { settings: {}, tools: { shell: 'sh' }, start() {} };
function timed(method) {
  return function () { return method.apply(this, arguments); };
}
function instrument(object) {
  for (const name of Object.keys(object)) {
    if (typeof object[name] === 'function') object[name] = timed(object[name]);
    else instrument(object[name]);
  }
}
instrument(service);
app.post('/instrumented', (req) => {
  service.settings = req.body;
  exec(service.settings.shell); // want command-injection
  exec(service.tools.shell);
});

app.get('/spread', (req) => {
  const harmless = ['ls', req.query.q];
  exec(...harmless);
  const harmful = [req.query.q, {}];
  exec(...harmful); // want command-injection
});

const registry = {};
function fetchAll(options, done) {
  if (typeof options === 'function') {
    done = options;
    options = {};
  }
  registry.options = options;
  done('ok');
}
app.get('/optional', (req) => {
  fetchAll((text) => exec(text));
  fetchAll({}, () => {});
  Object.values(registry).forEach((entry) => entry(req.query.q));
});
