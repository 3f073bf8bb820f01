const { exec } = require('child_process');
const _ = require('lodash');
const app = require('express')();

const safely = (handler) => (req, res, next) => handler(req, res).catch(next);

const users = _.mapValues({ list: async (req) => exec(req.query.text) }, safely); // want command-injection
app.get('/users', users.list);

const tools = { run: (text) => exec(text) }; // want command-injection
const logged = Object.fromEntries(Object.entries(tools).map(([name, tool]) => [name, (text) => tool(text)]));
app.get('/tools', (req) => logged.run(req.query.text));
