const { exec } = require('child_process');
const app = require('express')();

const trim = (text) => text.trim();
const hooks = [trim, (text) => exec(text)]; // want command-injection
const steps = [trim, (text) => exec(text)]; // want command-injection
const later = (text) => exec(text); // want command-injection
const call = (step, text) => step(text);

app.get('/', (req) => {
  const text = req.query.text;
  hooks.forEach((hook) => hook(text));
  steps.reduce((value, step) => step(value), text);
  setTimeout(call, 1, later, text);
  call(trim, 'ls');
});
