const { Pool } = require('pg');
const EventEmitter = require('events');
const debounce = require('some-debounce');
const db = require('./db');

function one() {}
function two() {}

class Animal { speak() {} move() { this.speak(); } } // calls speak@10
class Dog extends Animal { speak() {} }
const dog = new Dog();
dog.move(); // calls move

class Repository {
  constructor() { this.pool = new Pool(); }
  find(text) { return this.pool.query(text); } // calls open sink
}

class Bus extends EventEmitter { relay() {} }
const bus = new Bus();
bus.relay(); // calls relay

function extend(to, from) { for (const k in from) to[k] = from[k]; return to; }
const merged = extend({}, { one, two });
merged.one(); // calls one; whole one two
const spread = { ...merged };
spread.two(); // calls two

const table = { one, two, name: 'x' };
function run(k) { table[k](); } // calls one two
function choose(c) { ({ one, two, run })[c ? 'one' : 'run'](); } // calls one run
const computed = {};
for (const verb of process.argv) computed[verb] = one;
computed.anything(); // calls one

function second(...rest) { rest[1](); } // calls two
function forward() { second(...arguments); }
forward(one, two);

const ones = new Map(), twos = new Map();
ones.set(process.pid, one);
twos.set('key', two);
const got = ones.get('key');
got(); // calls one
[two].forEach((f) =>
  f()); // calls two

const wrapped = debounce(one);
wrapped(); // calls one open

globalThis.published = two;
published(); // calls two

const finder = { find() {} };
function search(c) { (c ? finder : []).find(); } // calls find@54 open
function byName(given) { given.relay(); } // calls relay open

const other = extend({}, { one: two });
other.one(); // calls two; whole one two
function mixin(to, ...all) { for (const from of all) Object.keys(from).forEach((k) => { to[k] = from[k]; }); }
const mixed = {};
mixin(mixed, {}, { two });
mixed.two(); // calls two

db.run(process.argv[2]); // calls run sink

// Only the map among the receivers gives its entries to "get".
const stores = [new Map([['a', one]]), { b: two }];
stores[process.pid].get(process.title)(); // calls one open
