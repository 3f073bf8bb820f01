function fallsThrough(n) {
  let x = 'safe';
  switch (n) {
    case 1:
      x = source();
    default:
      sink(x); // want flow
      break;
    case 2:
      sink(x);
  }
}
fallsThrough(1);

function labels() {
  let x = 'safe';
  outer: for (const a of [1, 2]) {
    sink(x); // want flow
    while (true) {
      x = source();
      continue outer;
    }
    sink(x);
  }
  block: {
    x = 'safe';
    break block;
    x = source();
  }
  sink(x);
}
labels();

function runsOnce() {
  let x = source();
  do {
    x = 'safe';
  } while (false);
  sink(x);
}
runsOnce();

function exceptions() {
  const fail = (value) => { throw { value, other: 'safe' }; };
  try {
    fail(source());
  } catch ({ value, other }) {
    sink(value); // want flow
    sink(other);
  }
}
exceptions();

function failingRead(o) {
  let x = 'safe';
  try {
    x = source();
    o.missing.field;
    x = 'safe';
  } catch {
    sink(x); // want flow
  }
}
failingRead({});

class Refusal extends Error {}
try {
  throw new Refusal(source());
} catch (e) {
  sink(e.message); // want flow
}

const fixed = { debug: false }, frozen = Object.freeze({ debug: false });
const changed = { debug: false }, escaped = { debug: false }, toggled = { debug: false, flip() { this.debug = true; } };
changed.debug = true;
Object.assign(escaped, frozen, { debug: true });
toggled.flip();
if (fixed.debug || frozen.debug) sink(source());
if (changed.debug) sink(source()); // want flow
if (escaped.debug) sink(source()); // want flow
if (toggled.debug) sink(source()); // want flow

function neverReturns() {
  function fail(message) { throw new Error(message); }
  const x = source();
  try {
    fail('stop');
    sink(x);
  } catch {
    sink(x); // want flow
  }
}
neverReturns();

function finallyOnEveryPath(early) {
  let x = source();
  try {
    if (early) return;
    x = 'safe';
  } finally {
    sink(x); // want flow
  }
  sink(x);
}
finallyOnEveryPath(true);

function finallyOverrides() {
  try {
    return source();
  } finally {
    return 'safe';
  }
}
sink(finallyOverrides());

function finallySeesItsOwnScope() {
  const x = 'safe';
  try {
    const x = source();
    return x;
  } finally {
    sink(x);
  }
}
sink(finallySeesItsOwnScope()); // want flow
