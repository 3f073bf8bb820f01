{
  const { a, b: { c }, ['d']: d, e = source(), ...rest } = { a: source(), b: { c: source() }, d: 'safe', f: source(), g: 'safe' };
  sink(a); // want flow
  sink(c); // want flow
  sink(d);
  sink(e); // want flow
  sink(rest.a);
  sink(rest.f); // want flow
  sink(rest.g);
}
{
  const [first, , third, ...rest] = ['safe', 'safe', source(), source()];
  sink(first);
  sink(third); // want flow
  sink(rest[0]); // want flow
}
{
  let a = source(), b = 'safe';
  [a, b] = [b, a];
  sink(a);
  sink(b); // want flow
  const holder = {};
  ({ b: holder.value } = { b });
  sink(holder.value); // want flow
}
{
  const copy = { ...{ a: source(), b: 'safe' } };
  sink(copy.a); // want flow
  sink(copy.b);
  sink(Object.assign({}, copy).a); // want flow
  sink([...[source()]][0]); // want flow
}
{
  const second = (a, b) => b;
  const last = (a, ...others) => others[0];
  const list = ['safe', source()];
  sink(second(...list)); // want flow
  sink(second(...[source(), 'safe']));
  sink(last('safe', source())); // want flow
  sink(last(source(), 'safe'));
}
{
  for (const value of [source()]) sink(value); // want flow
  for (const name in { a: source() }) sink(name);
  for (const name in { [source()]: 1 }) sink(name); // want flow
  const map = new Map();
  map.set('k', source());
  for (const [k, v] of map) {
    sink(k);
    sink(v); // want flow
  }
  const key = 'k';
  const computed = { [key]: source(), other: 'safe' };
  sink(computed.k); // want flow
  sink(computed.other);
  const either = Date.now() > 0 ? 'other' : 'another';
  sink(computed[either]);
  sink(computed[Date.now() > 0 ? 'k' : 'other']); // want flow
}
