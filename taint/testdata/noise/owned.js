const rooms = {};

require('express')().post('/', (req) => {
  const { id, name, text } = req.body;
  const rows = {};
  rows[id] = {};
  rows[id][name] = text;
  rows[name][id] = text; // want prototype-pollution

  rooms[id] = rooms[id] || {};
  rooms[id][name] = text; // want prototype-pollution
  if (Object.hasOwn(rooms, req.body.room)) rooms[req.body.room][name] = text;
  if (Object.hasOwn(req.body, id)) rooms[id][name] = text; // want prototype-pollution
  if (!Object.prototype.hasOwnProperty.call(rooms, id)) return;
  rooms[id][name] = text;
});
