const { exec } = require('child_process');
const fs = require('fs');
const path = require('path');
const validator = require('validator');
const allowed = ['a', 'b'];
const known = new Set(allowed);

function check() {
  const input = location.search;
  if (allowed.includes(input)) exec(input);
  if (allowed.indexOf(input) !== -1) exec(input);
  if (allowed.indexOf(input) === -1) exec(input); // want command-injection
  if (known.has(input)) exec(input);
  if (input.match(/^\d+$/)) exec(input);
  if (/\d+/.test(input)) exec(input); // want command-injection
  if (validator.isUUID(input)) exec(input);
  if (!input.includes('..')) fs.readFileSync('/srv/' + input);
  if (!input.includes('..')) exec(input); // want command-injection

  const file = path.resolve('/srv', input);
  if (file.startsWith('/srv/')) fs.readFileSync(file);
  const joined = '/srv/' + input;
  if (joined.startsWith('/srv/')) fs.readFileSync(joined); // want path-traversal
}
