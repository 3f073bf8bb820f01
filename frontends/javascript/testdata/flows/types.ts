import lib, { Input, Injectable, type Request } from 'lib';
import * as all from 'lib';

interface Session extends Request { user: string }
type Either = Readonly<Session> | undefined;

export function parameters(a: Request, b: Either, c: all.Request, d: lib.Request, e: Unrelated) {
  sink(a.input()); // want flow
  sink(b!.input()); // want flow
  sink(c.input()); // want flow
  sink(d.input()); // want flow
  sink(e.input());
  sink((e as Request).input()); // want flow
}

const unchecked: number = source() as any;
sink(<string>unchecked satisfies string); // want flow

@Injectable()
class Repository {
  constructor(private readonly store: all.Store) {}
  find(text: string) { this.store.run(text); } // want flow
}

@Injectable()
class Service {
  constructor(private repository: Repository) {}
  find(text: string) { this.repository.find(text); }
}

@Injectable()
export class Controller {
  private declared: all.Store;
  constructor(private service: Service) {}
  handle(this: Controller, safe: string, @Input('q') text: string) {
    this.service.find(text);
    this.declared.run(text); // want flow
    sink(safe);
  }
}

enum Level { Low, High = Low + 2 }
namespace Outer.Inner {
  export const value = source();
  const hidden = source();
}
namespace Outer {
  export function echo(v: string) { return v; }
}
enum Mode { Off = 1, On }
if (Mode.On === 2) sink(Level.High);
else sink(source());
sink(Outer.Inner.value); // want flow
sink(Outer.Inner.hidden);
sink(Outer.echo(source())); // want flow

class Row extends lib.Model {
  archive = (why: string) => sink(why); // want flow
  restore = async function (this: Row, why: string) { sink(why); } as Restore; // want flow
  touch = (why: string) => sink(why);
}
export async function loaded(given: Row) {
  (await Row.load()).archive(source());
  given.restore(source());
  given.touch('constant');
}
