// Gives what each call makes of each text, or null if it refuses. Some packages are ES modules.
const { calls, texts } = require('./input.json');

async function run(call) {
  const modules = {};
  for (const [, name] of call.matchAll(/require\('([^']+)'\)/g)) {
    let loaded;
    try {
      loaded = require(name);
    } catch {
      loaded = await import(name);
    }
    modules[name] = loaded.default ?? loaded;
  }
  const probe = new Function('require', 's', 'return ' + call);
  return texts.map((text) => {
    try {
      return String(probe((name) => modules[name], text));
    } catch {
      return null;
    }
  });
}

(async () => {
  const results = [];
  for (const call of calls) results.push(await run(call));
  console.log(JSON.stringify(results));
})();
