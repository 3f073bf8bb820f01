// Reads the claims of input.json, and prints which of them the installed packages do not bear out.
//
// An export must be on the loaded module, be declared in its typings, or be a name that a pack gives to
// a type. A member must be on the value or its class, or failing that be a word of the package's text,
// since nothing is called to see what it returns. Another release, installed as "name--release", and
// every path that a pack says is the same value may bear a claim out too.
const fs = require('fs');
const path = require('path');
const { isBuiltin } = require('module');

const { Paths: paths, Aliases: aliases } = require('./input.json');
const installed = Object.keys(require('./package.json').dependencies);
// None is a package: the globals of browsers and of Node, the elements of JSX, and what Nuxt and SvelteKit generate.
const notModules = ['global', 'jsx', 'spoor/template', '#imports', '$app/server', '$app/state', '$app/stores'];
// These add members to another package's objects.
const plugins = {
  express: ['multer', 'express-fileupload', 'formidable', 'firebase-functions'],
  koa: ['multer', 'formidable', 'koa-body', '@koa/bodyparser', 'koa-views'],
  fastify: ['@fastify/static', '@fastify/multipart'],
  hono: ['@hono/zod-openapi'],
  '@hapi/hapi': ['@hapi/vision'],
};
// These have their exports only in a browser.
const needWindow = ['dompurify'];

const memo = (compute, known = new Map()) => (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
const packageOf = (module) => module.match(/^(@[^/]+\/)?[^/]+/)[0];
const pattern = memo((name) => new RegExp(`^${name.replaceAll('$', '\\$').replaceAll('*', '.*')}$`));
const among = (names, name) => (name.includes('*') ? [...names].some((n) => pattern(name).test(n)) : names.has(name));

function parse(text) {
  const colon = text.lastIndexOf(':');
  return [text.slice(0, colon).replace(/^node:/, ''), ...(text.slice(colon + 1).match(/\(\)|\[\]|[^.([]+/g) ?? [])];
}

function releases(module) {
  const name = packageOf(module);
  if (module.includes('*')) {
    const dir = path.posix.dirname(module);
    return fs.readdirSync(path.join('node_modules', dir)).map((file) => `${dir}/${file}`).filter((file) => pattern(module).test(file));
  }
  const all = [name, ...installed.filter((other) => other.startsWith(`${name}--`))].map((release) => release + module.slice(name.length));
  // TypeScript may import a file of a package without its extension.
  return module !== name && isResolved(`${module}.js`) ? [...all, `${module}.js`] : all;
}

const notLoaded = new Set();
const load = memo(async (module) => {
  const forms = [];
  try { forms.push(require(module)); } catch { /* It may be an ES module. */ }
  try { forms.push(await import(module)); } catch { /* It may need a build step, or a newer Node. */ }
  if (forms.length === 0 || needWindow.includes(module)) notLoaded.add(module);
  return forms.flatMap((form) => (form?.default ? [form, form.default] : [form]));
});

function* filesIn(dir) {
  for (const entry of fs.existsSync(dir) ? fs.readdirSync(dir, { withFileTypes: true }) : []) {
    if (entry.isDirectory() && !/^(node_modules|tests?|examples?|compiled)$/.test(entry.name)) yield* filesIn(path.join(dir, entry.name));
    else if (/\.([cm]?[jt]s|coffee)$/.test(entry.name)) yield path.join(dir, entry.name);
  }
}

const textOf = memo((name) => {
  const text = { words: new Set(), types: new Set(), modules: new Set() };
  const typings = isBuiltin(name) ? 'node' : name.replace('@', '').replace('/', '__');
  for (const dir of isBuiltin(name) ? [`@types/${typings}`] : [name, `@types/${typings}`]) {
    for (const file of filesIn(path.join('node_modules', dir))) {
      const source = fs.readFileSync(file, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '');
      for (const word of source.match(/[\w$]+/g) ?? []) text.words.add(word);
      for (const m of source.matchAll(/^declare module '([^']+)'/gm)) text.modules.add(m[1]);
      if (/\.d\.[cm]?ts$/.test(file)) for (const m of source.matchAll(/\b(?:interface|type|class) ([A-Z]\w*)/g)) text.types.add(m[1]);
    }
  }
  return text;
});

// A package may hand out the objects of those that it is built on.
const nearText = memo((name) => {
  const manifest = path.resolve('node_modules', name, 'package.json');
  const needs = !isBuiltin(name) && fs.existsSync(manifest) ? Object.keys(require(manifest).dependencies ?? {}) : [];
  return [name, ...needs, ...(plugins[name] ?? [])];
});

function namesOn(value) {
  const names = new Set();
  for (let v = value; v && v !== Object.prototype && v !== Function.prototype; v = Object.getPrototypeOf(v)) {
    for (const name of Object.getOwnPropertyNames(v)) names.add(name);
  }
  return names;
}

function step(value, name) {
  if (name === '()') return [value.prototype ?? value];
  return [...namesOn(value)].filter((n) => pattern(name).test(n)).map((n) => {
    try { return value[n] ?? {}; } catch { return {}; }
  });
}

const startsWith = (steps, head) => head.every((name, i) => name === steps[i]);
const parsedAliases = aliases.map(([from, to]) => [from.includes(':') && from[0] !== '.' ? parse(from) : null, parse(to)]);

// spellings returns a path and the others that lead to the same value.
function spellings(steps) {
  const all = new Map([[steps.join(' '), steps]]);
  for (const known of all.values()) {
    for (const [from, to] of parsedAliases) {
      const other = from && startsWith(known, to) && [...from, ...known.slice(to.length)];
      if (other && other.length <= steps.length + 2 && !all.has(other.join(' '))) all.set(other.join(' '), other);
    }
  }
  return [...all.values()].filter(([module]) => !notModules.includes(module));
}

async function isSeen([module, ...steps]) {
  let values = (await Promise.all(releases(module).map(load))).flat();
  for (const name of steps) values = values.flatMap((value) => step(value, name));
  return values.length > 0;
}

function isResolved(module) {
  try {
    return Boolean(require.resolve(module));
  } catch {
    return module === packageOf(module) ? textOf(module).words.size > 0 : textOf(packageOf(module)).modules.has(module);
  }
}

// evidence tells how the last name of a path is known to exist: "Seen", "InText" or not at all.
async function evidence(steps) {
  const all = spellings(steps);
  for (const spelling of steps.length === 1 ? [steps] : all) if (await isSeen(spelling)) return 'Seen';
  if (steps.length === 1) return releases(steps[0]).some(isResolved) ? 'InText' : '';
  const name = steps.at(-1);
  if (parsedAliases.some(([, to]) => startsWith(to, steps) && /^[A-Z]/.test(name))) return 'InText';
  // Bluebird's promisifyAll adds a twin of each function.
  if (/.Async$/.test(name) && await evidence([...steps.slice(0, -1), name.slice(0, -'Async'.length)])) return 'InText';
  // A later Node than this one may have the module.
  const later = path.join('node_modules/@types/node', `${steps[0]}.d.ts`);
  if (!isBuiltin(steps[0]) && fs.existsSync(later) && fs.readFileSync(later, 'utf8').includes(`class ${name} `)) return 'InText';
  const found = all.some(([module, ...rest]) => releases(module).some((release) => {
    const own = packageOf(release);
    if (rest.length === 1 && !notLoaded.has(release)) return /^[A-Z]/.test(name) && nearText(own).some((p) => among(textOf(p).types, name));
    return nearText(own).some((p) => among(textOf(p).words, name));
  }));
  return found ? 'InText' : '';
}

async function main() {
  const result = { Missing: [], Seen: 0, InText: 0 };
  const judge = memo(async (key) => {
    const found = await evidence(key.split(' '));
    if (found) result[found]++;
    return found;
  });
  for (const [text, origin] of paths) {
    const steps = parse(text);
    for (let i = 0; i < steps.length && !notModules.includes(steps[0]); i++) {
      if (steps[i - 1] === 'headers') continue; // A header may have any name.
      if (['()', '[]', '*', 'default'].includes(steps[i]) || await judge(steps.slice(0, i + 1).join(' '))) continue;
      result.Missing.push(`${origin}: ${text}: no ${['module', 'export'][i] ?? 'member'} ${steps[i]}`);
      break;
    }
  }
  const report = JSON.stringify({ ...result, Missing: [...new Set(result.Missing)], NotLoaded: [...notLoaded].sort() });
  process.stdout.write(`\n${report}\n`, () => process.exit());
}

process.on('unhandledRejection', () => {}); // A package that fails to load may do so later too.
main().catch((error) => {
  console.error(error);
  process.exit(1);
});
