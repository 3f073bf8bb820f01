import express from 'express';
import { Container, ContainerModule, inject, injectable } from 'inversify';
import { D, E, F, TOKENS, Unused } from './runners';

@injectable()
class Jobs {
  @inject(Symbol.for('e')) private runner;
  start(line) { this.runner.run(line); }
}

const container = new Container();
container.bind<D>('d').to(D).inSingletonScope();
container.bind('unused').to(Unused);
container.bind(Jobs).toSelf();
container.load(new ContainerModule((bind) => {
  bind(TOKENS.e).toConstantValue(new E());
  bind('f').toDynamicValue(() => new F());
}));

express().get('/', (req) => {
  container.get('d').run(req.query.line);
  container.get('f').run(req.query.line);
  container.get(Jobs).start(req.query.line);
});
