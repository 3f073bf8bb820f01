const util = require('util');

function Animal(name) { this.name = name; }
Animal.prototype.speak = function () { return this.name; };
function Dog(name) { Animal.call(this, name); }
util.inherits(Dog, Animal);
function Cat() { Animal.apply(this, arguments); }
Cat.prototype = Object.create(Animal.prototype, { kind: { value() { return source(); } } });

sink(new Dog(source()).speak()); // want flow
sink(new Dog('safe').speak());
sink(new Cat(source()).speak()); // want flow
sink(new Cat('safe').kind()); // want flow

const parent = { inherited: source() };
sink(Object.create(parent).inherited); // want flow
sink({ __proto__: parent }.inherited); // want flow
sink(Object.setPrototypeOf({}, parent).inherited); // want flow
sink(Object.create(parent).other);

function pick(a, b) { return this.first ? a : b; }
function second(a, b) { return b; }
function own() { return this.value; }
sink(second.call(null, 'safe', source())); // want flow
sink(second.call(null, source(), 'safe'));
sink(second.apply(null, ['safe', source()])); // want flow
sink(Reflect.apply(second, null, [source(), 'safe']));
sink(second.bind(null, 'safe')(source())); // want flow
sink(second.bind(null, source())('safe'));
sink(own.bind({ value: source() })()); // want flow
sink(own.bind({ value: 'safe' })());
sink(pick.call({ first: true }, source())); // want flow
const bound = sink.bind(null);
bound(source()); // want flow
sink.call(null, source()); // want flow

const rpc = { call(name, value) { return value; } };
sink(rpc.call('echo', source())); // want flow
sink(rpc.call(parent, source())); // want flow
