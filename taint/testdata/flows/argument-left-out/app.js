const { exec } = require('child_process');

const either = (name, command = name) => command;

require('express')().get('/', (req) => exec(either(req.query.name))); // want command-injection
