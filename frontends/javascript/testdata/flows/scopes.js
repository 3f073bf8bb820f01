function shadowing() {
  const x = source();
  {
    const x = 'safe';
    sink(x);
  }
  sink(x); // want flow
}

function hoistedVariable() {
  {
    var x = source();
  }
  var x;
  sink(x); // want flow
}

function hoistedFunction() {
  sink(later()); // want flow
  function later() { return source(); }
}

function functionInBlock() {
  {
    function inner() { return source(); }
  }
  sink(inner()); // want flow
}

function shadowedLibrary(sink = () => {}) {
  sink(source());
}

function ownName() {
  const outer = function self(n, value) { return n ? self(n - 1, value) : value; };
  sink(outer(2, source())); // want flow
  sink(outer(2, 'safe'));
}

function counters() {
  const box = (value) => () => value;
  sink(box(source())()); // want flow
  sink(box('safe')());
}

function writtenByClosure() {
  let x = 'safe';
  const taint = () => { x = source(); };
  taint();
  sink(x); // want flow
}

function globals() {
  globalThis.viaProperty = source();
  sink(viaProperty); // want flow
  undeclared = source();
  sink(globalThis.undeclared); // want flow
}

function withObject() {
  with ({ found: source() }) {
    sink(found); // want flow
  }
}

function allArguments() {
  function second() { return (() => arguments[1])(); }
  sink(second('safe', source())); // want flow
  sink(second(source(), 'safe'));
}

for (const run of [shadowing, hoistedVariable, hoistedFunction, functionInBlock, shadowedLibrary, ownName, counters,
  writtenByClosure, globals, withObject, allArguments]) run();
