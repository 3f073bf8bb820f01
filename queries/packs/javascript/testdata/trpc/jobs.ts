import { exec } from 'child_process';
import { z } from 'zod';
import { guarded, router } from './base';

const Job = z.object({ id: z.string().uuid(), tries: z.number(), line: z.string() });

function start({ id, line }) {
  exec('run ' + id);
  exec('run ' + line); // want command-injection
}

async function stop(options) {
  exec('stop ' + options.input); // want command-injection
}

export default router({
  start: guarded.meta({}).input(Job).output(z.void()).mutation(({ input, ctx }) => {
    exec('ls ' + ctx.home + input.tries);
    start(input);
  }),
  stop: guarded.input(z.string()).query(stop),
  count: guarded.input(z.number()).query(({ input }) => exec('head -' + input)),
  both: guarded.input(z.object({ a: z.string() })).input(z.object({ b: z.number() })).query(({ input }) => {
    exec('head ' + input.a); // want command-injection
  }),
});
