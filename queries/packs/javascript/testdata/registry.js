const { exec } = require('child_process');

class Notes {
  static printNote(name) { exec(name); } // want command-injection
  static print(name) { exec(name); }
}
module.exports = Notes;

require('express')().get('/', (req) => {
  registry.notes.printNote(req.query.name);
  registry.notes.print(req.query.name);
});
