function red() {}
function blue() {}

const box = (content) => ({ open: () => content });
const redBox = box(red).open(), blueBox = box(blue).open();
redBox(); // calls red
blueBox(); // calls blue

function job(run) { return { run, tries: 0 }; }
const redJob = job(red), blueJob = job(blue);
redJob.run(); // calls red
blueJob.run(); // calls blue

const urgent = (run) => job(run);
const redUrgent = urgent(red), blueUrgent = urgent(blue);
redUrgent.run(); // calls red
blueUrgent.run(); // calls blue

function define({ handler }) { return { handler }; }
const redDefined = define({ handler: red }), blueDefined = define({ handler: blue });
redDefined.handler(); // calls red
blueDefined.handler(); // calls blue

function append(list, item) { list.push(item); }
function first(list) { return list[0]; }
const reds = [], blues = [];
append(reds, red);
append(blues, blue);
const firstRed = first(reds), firstBlue = first(blues);
firstRed(); // calls red
firstBlue(); // calls blue

class Registry {
  constructor() { this.entries = new Map(); }
  add(name, entry) { this.entries.set(name, entry); return this; }
  find(name) { return this.entries.get(name); }
}
const redRegistry = new Registry(), blueRegistry = new Registry();
redRegistry.add("x", red);
blueRegistry.add("x", blue);
const foundRed = redRegistry.find("x"), foundBlue = blueRegistry.find("x");
foundRed(); // calls red
foundBlue(); // calls blue

function cell() {
  const held = [];
  return { put(f) { held.push(f); }, take() { return held.pop(); } };
}
const redCell = cell(), blueCell = cell();
redCell.put(red);
blueCell.put(blue);
const takenRed = redCell.take(), takenBlue = blueCell.take();
takenRed(); // calls red
takenBlue(); // calls blue

function pick(table, key) { return table[key]; }
const colours = { red, blue };
const pickedRed = pick(colours, "red"), pickedBlue = pick(colours, "blue");
pickedRed(); // calls red
pickedBlue(); // calls blue

function run(make) { return make(); }
const madeRed = run(() => red), madeBlue = run(() => blue);
madeRed(); // calls red
madeBlue(); // calls blue

function nest(f, n) { return n ? nest(nest(f, n - 1), n - 1) : { inner: f }; }
const nested = nest(red, 9);
nested.inner(); // calls red

function last(...all) { return all.at(-1); }
const far = last(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, blue);
far(); // calls blue

function spread(...all) { for (const f of all) f(); } // calls red
spread(...[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, red]);
