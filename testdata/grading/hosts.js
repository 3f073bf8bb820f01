const fs = require('fs');

require('express')().get('/', (req) => {
  fs.readFileSync(`/srv/keys/${new URL(req.query.to).hostname}/key.pem`); // level unusual
  fs.readFileSync(`/srv/keys/${req.query.to}/key.pem`); // level kept
});
