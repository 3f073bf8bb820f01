const app = require('express')();
const fs = require('fs');
const path = require('path');
const { format } = require('date-fns');
const { DateTime } = require('luxon');

app.get('/', async (req) => {
  const { day, pattern } = req.query;
  fs.readFileSync(require('dayjs')(day).format('YYYY'));
  fs.readFileSync(require('moment')(day).format(pattern)); // want path-traversal
  fs.readFileSync(DateTime.fromISO(day).toISODate());
  fs.readFileSync(format(day, 'yyyy'));
  fs.readFileSync(format(new Date(), pattern)); // want path-traversal
  fs.readFileSync(require('object-hash')(req.query));
  fs.readFileSync((await require('file-type').fileTypeFromBuffer(req.body)).ext);
  const file = path.resolve('/srv', day);
  if (require('is-path-inside')(file, '/srv')) fs.readFileSync(file);
});
