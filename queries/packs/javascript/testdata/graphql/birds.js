const { exec } = require('child_process');

module.exports = {
  Mutation: {
    async ring(parent, args, context) {
      exec(context.tool + parent.id);
      exec(args.input.line); // want command-injection
    },
  },
  Subscription: { seen: { subscribe: (_, { line }) => exec(line) } }, // want command-injection
};
