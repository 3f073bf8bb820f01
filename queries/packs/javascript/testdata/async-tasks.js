const async = require('async');
const { exec } = require('child_process');

function run(line, done) {
  exec(line); // want command-injection
  done(null, 'ls');
}

require('express')().get('/', async (req) => {
  async.waterfall([
    (next) => setTimeout(() => next(null, req.query.a, 'ls')),
    function (given, fixed, next) {
      exec(given); // want command-injection
      exec(fixed);
      next(null, 'ls ' + given);
    },
    async (line) => line.trim(),
    run,
  ], (error, last) => exec(last));

  async.parallel({ given: (done) => done(null, req.query.a), fixed: (done) => done(null, 'ls') }, (error, all) => {
    exec(all.given); // want command-injection
    exec(all.fixed);
  });

  async.waterfall([async.constant('a'), async.apply((given, fixed, next) => next(null, given, fixed), req.query.a)], (error, given, fixed) => {
    exec(given); // want command-injection
    exec(fixed);
  });

  async.auto({
    line: async.constant(req.query.a),
    output: ['line', (results, done) => exec(results.line, done)], // want command-injection
  });

  const [first, second] = await async.series([async () => 'ls', (done) => done(null, req.query.a)]);
  exec(first);
  exec(second); // want command-injection
});
