const unknown = () => Date.now() > 0;
{
  const x = source();
  sink(x || 'safe'); // want flow
  sink('' || x); // want flow
  sink('safe' || x);
  sink(unknown() && x); // want flow
  sink(x && 'safe');
  sink(null ?? x); // want flow
  sink('' ?? x);
  sink(unknown() ? x : 'safe'); // want flow
  sink(1 + 1 === 2 ? 'safe' : x);
  sink(1 == '1' ? x : 'safe'); // want flow
  sink(undefined == null ? 'safe' : x);
  sink((x, 'safe'));
  sink(('safe', x)); // want flow
  sink(x * 1);
  sink(typeof x);
  sink(void x);
  sink(`a${x}b`); // want flow
  sink(String.raw`a\n${x}`); // want flow
  sink('\x61\u0062\u{63}' === 'abc' ? 'safe' : x);
  sink(0x10 + 0b1 + 1_000 === 1017 ? 'safe' : x);
}
{
  let a = null, b = 'kept', c = 'x', d = source();
  a ??= source();
  b ||= source();
  c += source();
  d++;
  sink(a); // want flow
  sink(b);
  sink(c); // want flow
  sink(d);
}
{
  const o = { inner: { value: source(), other: 'safe' }, get: (v) => v };
  sink(o?.inner?.value); // want flow
  sink(o?.inner?.['other']);
  sink(o.get?.(source())); // want flow
  delete o.inner.value;
}
{
  const first = (texts, a) => a;
  sink(first`${source()} ${'safe'}`); // want flow
  sink(first`${'safe'} ${source()}`);
}
