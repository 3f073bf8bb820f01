const app = require('express')();

function trimAll(o) {
  for (const key in o) o[key] = typeof o[key] === 'object' ? trimAll(o[key]) : o[key].trim();
  return o;
}
function clear(o) {
  Object.keys(o).forEach((key) => {
    if (typeof o[key] === 'object') clear(o[key]);
    else o[key] = '';
  });
}
function upper(o) {
  for (const [key, value] of Object.entries(o)) o[key] = typeof value === 'object' ? upper(o[key]) : value.toUpperCase();
}
function merge(to, from) {
  for (const key in from) {
    if (typeof from[key] === 'object') merge(to[key], from[key]);
    else to[key] = from[key]; // want prototype-pollution
  }
}

app.post('/', (req) => {
  trimAll(req.body);
  clear(req.body);
  upper(req.body);
  merge({}, req.body);
});
