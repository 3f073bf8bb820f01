import { exec } from 'child_process';

// So many classes have the method that its name alone leads nowhere.
export class A { run(line) { exec(line); } } // want command-injection
export class B { run(line) { exec(line); } } // want command-injection
export class C { run(line) { exec(line); } } // want command-injection
export class D { run(line) { exec(line); } } // want command-injection
export class E { run(line) { exec(line); } } // want command-injection
export class F { run(line) { exec(line); } } // want command-injection
export class G { run(line) { exec(line); } } // want command-injection
export class H { run(line) { exec(line); } } // want command-injection
export class I { run(line) { exec(line); } } // want command-injection
export class J { run(line) { exec(line); } } // want command-injection
export class K { run(line) { exec(line); } } // want command-injection
export class Unused { run(line) { exec(line); } }

export const TOKENS = { b: Symbol('b'), e: Symbol.for('e'), unused: Symbol('unused') };
