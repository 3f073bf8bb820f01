const { exec } = require('child_process');

const run = (name, command = name) => exec(command); // want command-injection

require('express')().get('/', (req) => run(req.query.name));
