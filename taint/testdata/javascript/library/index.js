const { exec } = require('child_process');

class Tool {
  constructor(settings) {
    this.settings = settings;
  }

  run() {
    exec(this.settings.binary); // want command-injection
    exec(this.settings.probe);
  }
}

module.exports = (options) => new Tool({ binary: options.binary, probe: 'true' });
