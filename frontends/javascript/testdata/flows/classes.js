class Base {
  label = 'safe';
  #secret = source();
  static shared = source();
  constructor(first, second) {
    this.first = first;
    this.second = second;
  }
  reveal() { return this.#secret; }
  pass(value) { return value; }
  static make(value) { return new this(value, 'safe'); }
}
class Implicit extends Base {}
class Derived extends Base {
  later = () => this.second;
  constructor(label) {
    super('safe', label);
  }
  pass(value) { return super.pass(value); }
  reveal() { return 'safe'; }
}
sink(new Base().reveal()); // want flow
sink(new Derived().reveal());
sink(Derived.shared); // want flow
sink(new Implicit(source(), 'safe').first); // want flow
sink(new Implicit(source(), 'safe').second);
sink(new Derived(source()).second); // want flow
sink(new Derived(source()).label);
sink(new Derived(source()).later()); // want flow
sink(new Derived().pass(source())); // want flow
sink(new Derived().pass('safe'));
sink(Base.make(source()).first); // want flow

const outer = 'safe';
class Fields {
  copy = outer;
  static { this.ready = source(); }
  constructor(outer) {}
}
sink(new Fields(source()).copy);
sink(Fields.ready); // want flow
