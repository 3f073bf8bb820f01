const { exec } = require('child_process');
require('graphql');

module.exports = {
  Query: { notes: () => ({}) },
  NoteQuery: { find: (parent, args) => exec(args.name) }, // want command-injection
  Note: { size(note, { unit }) { exec(unit); } }, // want command-injection
};
exports.others = { Note: { size: (note, unit) => exec(unit) } };
