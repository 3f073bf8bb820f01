// Reads a list of matches, and says of each whether it exists and what it makes of some probes.
const valid = ['a', 'aB3', '12', '-1.5', 'true', 'a@example.com', 'example.com', 'http://example.com/a', '10.0.0.1', '::1', 'fe80::1%a',
  '2020-01-02', '03:04:05', '2020-01-02T03:04:05Z', 'YWJj', 'a'.repeat(20), 'a'.repeat(21), 'a'.repeat(24), 'a'.repeat(27), 'a'.repeat(32),
  '01ARZ3NDEKTSV4RRFFQ69G5FAV', '123e4567-e89b-42d3-a456-426614174000'];
const probes = [{ $ne: 1 }, ...valid];
for (const text of valid) {
  for (const part of [...'\n !"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~', '..']) {
    for (const at of new Set([0, 1, 10, text.length])) probes.push(text.slice(0, at) + part + text.slice(at));
  }
}

const member = (root, path) => path.split('.').reduce((value, name) => value?.[name], root);
const methods = (bases, name) => bases.filter((base) => typeof base[name] === 'function').slice(0, 1).map((base) => () => base[name]());
const schemas = (library, bases, path) => path.startsWith('Schema().')
  ? methods(bases, path.slice('Schema().'.length))
  : [member(library, path)].filter(Boolean).map((make) => () => make.call(library));
const basesOf = (library) => ['string', 'number', 'object', 'array', 'date', 'alternatives'].filter((name) => library[name]).map((name) => library[name]());

// Each gives, for every version that has the path, a function that makes one that checks a value.
const libraries = {
  zod: (path) => [require('zod'), require('zod--3')].flatMap((z) => schemas(z, [z.string(), z.number(), z.object({})], path))
    .map((make) => () => { const schema = make(); return (value) => schema.parse(value); }),
  joi: (path) => schemas(require('joi'), basesOf(require('joi')), path)
    .map((make) => () => { const schema = make(); return (value) => { const made = schema.validate(value); if (made.error) throw 0; return made.value; }; }),
  yup: (path) => schemas(require('yup'), basesOf(require('yup')), path)
    .map((make) => () => { const schema = make(); return (value) => schema.validateSync(value); }),
  'express-validator': (path) => {
    const library = require('express-validator'), name = path.replace('ValidationChain().', '');
    return (name === path ? [library[name]].filter(Boolean) : methods([library.body('x')], name)).map((make) => () => {
      const chain = make();
      return async (value) => {
        const request = { body: { x: value } };
        if (!(await chain.run(request)).isEmpty()) throw 0;
        return request.body.x;
      };
    });
  },
  'class-validator': (path) => {
    const library = require('class-validator');
    return [library[path]].filter(Boolean).map((decorator) => () => {
      class Holder {}
      decorator()(Holder.prototype, 'x');
      return (x) => {
        if (library.validateSync(Object.assign(new Holder(), { x })).length > 0) throw 0;
        return x;
      };
    });
  },
};

async function probe(match) {
  const [library, path] = match.split(':');
  const versions = libraries[library](path), found = { Exists: versions.length > 0, Texts: [], Objects: false };
  for (const make of versions) {
    let check;
    try { check = make(); } catch { continue; }
    for (const value of probes) {
      try {
        const made = await check(value);
        if (typeof made === 'string') found.Texts.push(made);
        found.Objects ||= made?.$ne !== undefined;
      } catch {}
    }
  }
  return [match, found];
}

(async () => {
  Error.stackTraceLimit = 0;
  const found = [];
  for (const match of require('./input.json')) found.push(await probe(match));
  console.log(JSON.stringify(Object.fromEntries(found)));
})();
