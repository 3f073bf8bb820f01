const { promisify } = require('util');

const echo = async (value) => value;
const fail = async (value) => { throw value; };

async function main() {
  sink(await echo(source())); // want flow
  sink(await echo('safe'));
  echo(source()).then((v) => sink(v)); // want flow
  echo(source()).then(() => 'safe').then((v) => sink(v));
  echo(source()).catch((e) => sink(e)).finally(() => {}).then(sink); // want flow
  echo(source()).catch((e) => sink(e));
  fail(source()).catch((e) => sink(e)); // want flow
  fail(source()).then(null, (e) => sink(e)); // want flow
  Promise.reject(source()).catch((e) => sink(e)); // want flow
  sink(await new Promise((resolve) => resolve(source()))); // want flow
  sink(await new Promise((resolve) => setTimeout(() => resolve(source()), 0))); // want flow
  sink(await new Promise((resolve) => resolve('safe')));
  sink(await { then(resolve) { resolve(source()); } }); // want flow
  const [a, b] = await Promise.all([echo(source()), echo('safe')]);
  sink(a); // want flow
  sink(b);
  sink(await Promise.race([echo(source())])); // want flow
  sink((await Promise.allSettled([echo(source())]))[0].value); // want flow
  try {
    await new Promise((resolve, reject) => reject(source()));
  } catch (e) {
    sink(e); // want flow
  }
  const oldStyle = (value, done) => done(null, value);
  sink(await promisify(oldStyle)(source())); // want flow
  sink(await promisify(oldStyle)('safe'));
  const legacy = { oldStyle };
  const modern = promisify(legacy.oldStyle);
  sink(await modern(source())); // want flow
  sink(await modern('safe'));
}
main();

async function rejectedEarlier() {
  const later = fail(source());
  later.catch((e) => sink(e)); // want flow
  try {
    await later;
  } catch (e) {
    sink(e); // want flow
  }
}
rejectedEarlier();

async function settledLater() {
  const waiting = {};
  const promise = new Promise((resolve) => { waiting.resolve = resolve; });
  promise.then((v) => sink(v)); // want flow
  waiting.resolve(source());
}
settledLater();

function afterRejection() {
  fail('safe').catch(() => {});
  sink(source()); // want flow
}
afterRejection();

function* one(value) { yield value; }
function* delegating(value) { yield* one(value); }
function* returning() { return source(); }
function* receiving() { sink(yield 1); } // want flow
for (const v of one(source())) sink(v); // want flow
for (const v of one('safe')) sink(v);
sink(delegating(source()).next().value); // want flow
sink(returning().next().value); // want flow
const receiver = receiving();
receiver.next();
receiver.next(source());
(async () => {
  for await (const v of (async function* () { yield source(); })()) sink(v); // want flow
})();
