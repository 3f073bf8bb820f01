// Runs the programs, and prints "program sink marked" for each sink that was reached.
const reached = new Map();
let coin = 1;
let flipped = false;

globalThis.source = () => 'Marked';
globalThis.plain = () => 'plain';
globalThis.flip = () => {
  flipped = true;
  coin = (coin * 48271) % 2147483647;
  return coin > 1073741823;
};
globalThis.sink = (id, value) => {
  reached.set(id, reached.get(id) || value.toLowerCase().includes('marked'));
};

async function main(count) {
  let out = '';
  for (let program = 0; program < count; program++) {
    const run = require(`./src/p${program}.js`);
    reached.clear();
    flipped = false;
    // A second run sees what the first left in module state.
    for (let i = 0; i < (flipped ? 64 : 2); i++) await run();
    for (const [id, marked] of reached) out += `${program} ${id} ${marked}\n`;
  }
  process.stdout.write(out);
}

main(Number(process.argv[2]));
