const { exec } = require('node:child_process');

exports.printLabel = (label) => {
  // Safe: the printer is a constant, though it travels in the same object.
  exec(`lpstat -p ${label.printer}`);
  exec(`echo ${label.address} | lp -d ${label.printer}`); // want command-injection
};
