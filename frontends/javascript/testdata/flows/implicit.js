class Temperature {
  get reading() { return this.raw; }
  set reading(value) { this.raw = value; }
  set alarm(value) { sink(value); } // want flow
}
const hot = new Temperature();
hot.reading = source();
sink(hot.raw); // want flow
const cold = new Temperature();
cold.raw = source();
sink(cold.reading); // want flow
const { reading } = cold;
sink(reading); // want flow
sink(new Temperature().reading);
hot.alarm = source();

const described = {};
Object.defineProperty(described, 'lazy', { get() { return source(); } });
Object.defineProperty(described, 'plain', { value: source() });
sink(described.lazy); // want flow
sink(described.plain); // want flow
sink(described.other);

sink(`${{ toString() { return source(); } }}`); // want flow
sink('' + { valueOf: () => source() }); // want flow
sink(String({ toString: () => source() })); // want flow
sink(`${{ toString: () => 'safe' }}`);
let text = { toString: () => source() };
text += '';
sink(text); // want flow
({ held: source(), valueOf() { sink(this.held); } }) * 2; // want flow
const prefix = 'a';
sink(prefix + 'b' === 'ab' ? 'safe' : source());

const iterable = {
  [Symbol.iterator]() {
    let done = true;
    return { next: () => ({ done: (done = !done), value: source() }) };
  },
};
for (const value of iterable) sink(value); // want flow
sink([...iterable][0]); // want flow
