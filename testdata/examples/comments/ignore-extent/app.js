const { exec } = require('child_process');
const db = require('knex')({ client: 'pg' });

// spoor:ignore command-injection a comment does not reach into a body
require('express')().get('/', async (req) => {
  exec(req.query.a); // want command-injection

  exec(
    // spoor:ignore command-injection above the argument
    req.query.b,
  );
  exec(
    req.query.c, // spoor:ignore command-injection beside the argument
  );
  exec(req.query.d); // want command-injection

  await db('car') // spoor:ignore sql-injection on the first line
    .whereRaw(req.query.e);

  // spoor:ignore sql-injection one rule
  /*
   * Why:

   */
  // spoor:ignore command-injection and another
  await db.raw(req.query.f, exec(req.query.f));

  // spoor:ignore command-injection a blank line ends it

  exec(req.query.g); // want command-injection
  const text = '// spoor:ignore command-injection in a string';
  exec(req.query.h + text); // want command-injection
}); // spoor:ignore command-injection nor from its end
