const _ = require('lodash');

require('express')().post('/', (req) => {
  _.merge({}, req.body);
  _.set({}, req.body.path, 1); // want prototype-pollution
  require('dot-prop').set({}, req.body.path, 1);
  require('set-value')({}, req.body.path, 1); // want prototype-pollution
});
