const { exec } = require('child_process');
require('express');

module.exports = (api, router) => {
  api.post('/notes', {}, (err, note) => exec(err.body));
  api.get('/notes', function (data) { exec(data.query.name); });
  router.get('/notes', (q, s) => exec(q.query.name)); // want command-injection
};
