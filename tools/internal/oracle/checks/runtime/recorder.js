// Tries each program on its strings. run.go describes the input and the output.
const { readFileSync } = require('fs');

Error.stackTraceLimit = 0;
const handlers = require('./programs.js');
const res = { status() {} };
const seen = new Set();
const out = [];
let program, input, passing, otherWasRead;

globalThis.record = (text) => {
  if (passing < 0) passing = input;
  if (!seen.has(text)) out.push(`${program} ${input} ${Buffer.from(text).toString('hex')}\n`);
  seen.add(text);
};

const query = {
  get other() {
    otherWasRead = true;
    return this.second;
  },
};

function tryAll(pool, value) {
  for (input = 0; input < pool.length; input++) {
    query.second = pool[input];
    query.value = value ?? pool[input];
    try {
      handlers[program]({ query }, res);
    } catch (refused) {
      // A program may refuse a string by throwing, but this error is a fault in a template.
      if (refused instanceof ReferenceError) throw refused;
    }
  }
}

for (const line of readFileSync('pools', 'utf8').trimEnd().split('\n')) {
  const [numbers, strings] = line.split(' ');
  const pool = strings.split(',').map((s) => Buffer.from(s, 'hex').toString());
  for (program of numbers.split(',')) {
    passing = -1;
    otherWasRead = false;
    seen.clear();
    tryAll(pool);
    if (otherWasRead && passing >= 0) tryAll(pool, pool[passing]);
  }
}
process.stdout.write(out.join(''));
