const app = require('express')();

function merge(target, source) {
  for (const key in source) {
    if (typeof source[key] === 'object') merge(target[key], source[key]);
    else target[key] = source[key]; // want prototype-pollution
  }
}

const unsafe = (key) => key === '__proto__' || key === 'constructor';

function checkedMerge(target, source) {
  for (const key of Object.keys(source)) {
    if (unsafe(key)) continue;
    if (typeof source[key] === 'object') checkedMerge(target[key], source[key]);
    else target[key] = source[key];
  }
}

function setPath(object, path, value) {
  const parts = path.split('.');
  const last = parts.pop();
  for (const part of parts) object = object[part] || (object[part] = {}); // want prototype-pollution
  object[last] = value; // want prototype-pollution
}

function copy(source) {
  const result = {};
  for (const key in source) result[key] = source[key];
  return result;
}

app.post('/', (req) => {
  merge({}, req.body);
  checkedMerge({}, req.body);
  setPath({}, req.body.path, req.body.value);
  copy(req.body);
});

function mergeAll() {
  const [target, ...sources] = Array.prototype.slice.call(arguments);
  for (const source of sources) {
    for (const key in source) target[key] = mergeAll(target[key], source[key]); // want prototype-pollution
  }
  return target;
}

function setByCallback(object, path, value) {
  const parts = path.split('.');
  const last = parts.pop();
  let holder = object;
  parts.forEach((part) => { holder = holder[part]; });
  holder[last] = value; // want prototype-pollution
}

function deepCopy(source) {
  const result = {};
  for (const key in source) result[key] = deepCopy(source[key]); // want prototype-pollution
  return result;
}

function bareCopy(source) {
  const result = Object.create(null);
  for (const key in source) result[key] = bareCopy(source[key]);
  return result;
}

const settings = { mail: {} };

app.put('/', (req) => {
  mergeAll({}, req.body);
  setByCallback({}, req.body.path, req.body.value);
  deepCopy(req.body);
  bareCopy(req.body);
  Object.assign(settings[req.params.section], req.body); // want prototype-pollution
  Object.assign(settings[req.params.section], { seen: true });
  Object.assign(settings.mail, req.body);
});

function count(table, key, member) {
  table[key][member] = 1;
}
function mark(table, key, member) {
  table[key][member] = 1; // want prototype-pollution
}
app.post('/count', (req) => {
  count({}, `user:${req.body.id}:posts`, req.body.post);
  mark({}, `${req.body.id}`, req.body.post);
});
