const name = process.platform === 'win32' ? 'cross-spawn' : 'child_process';
const spawner = require(name);
const shell = require(process.env.SHELL_MODULE || 'node:child_process');
const store = require('./' + (process.env.CLOUD ? 'cloud' : 'local') + '.js');

let chosen = 'fs';
if (process.env.MEMORY) chosen = 'memfs';
const files = require(chosen);

exports.named = (line) => spawner.execSync(line); // want command-injection
exports.fallback = (line) => shell.execSync(line); // want command-injection
exports.assigned = (file) => files.unlinkSync('/srv/' + file); // want path-traversal
exports.own = (key) => store.drop(key);
