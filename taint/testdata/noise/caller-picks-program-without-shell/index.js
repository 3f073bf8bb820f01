const { execSync, execFileSync, spawn } = require('child_process');

exports.before = function (tool, item) {
  execSync(tool + ' show ' + item); // want command-injection
};

// The usual fix. A parameter that is the whole program's name is the caller's choice.
exports.after = function (tool, item) {
  execFileSync(tool, ['show', item]);
};

// The first word is a constant.
exports.words = function (item) {
  const words = ['viewer'];
  words.push(item);
  spawn(words[0], words.slice(1));
};

Object.assign(exports, require('./more'));
