const { exec } = require('child_process');
const { Queue, Worker } = require('bullmq');
const { Strategy } = require('passport-local');
const mongoose = require('mongoose');
const server = require('fastify')();

const schema = new mongoose.Schema({});
schema.statics.byName = (text) => exec(text); // want command-injection
schema.methods = { rename: (text) => exec(text) }; // want command-injection
const User = mongoose.model('User', schema);

server.decorate('shell', { start: (text) => exec(text) }); // want command-injection

const queue = new Queue('mail');
new Worker('mail', async (job) => {
  exec(job.data.to); // want command-injection
  exec(job.data.from);
});

server.register(async (plugin) => {
  plugin.get('/', async (request) => {
    const { text } = request.query;
    User.byName(text);
    (await User.findOne({})).rename(text);
    plugin.shell.start(text);
    await queue.add('send', { to: text, from: 'root' });
  });
});

new Strategy((name, password, done) => exec(`id ${name}`, done)); // want command-injection
