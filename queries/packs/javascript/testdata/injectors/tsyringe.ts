import express from 'express';
import { container, inject, injectable } from 'tsyringe';
import { A, B, C, TOKENS, Unused } from './runners';

container.register(TOKENS.b, { useClass: B });
container.register(TOKENS.unused, { useClass: Unused });
container.registerSingleton('c', C);

@injectable()
class Jobs {
  constructor(@inject('c') private runner: any) {}
  start(line) { this.runner.run(line); }
}

express().get('/', (req) => {
  container.resolve(A).run(req.query.line);
  container.resolve(TOKENS.b).run(req.query.line);
  container.resolve(TOKENS.unused).run('ls');
  container.resolve(Jobs).start(req.query.line);
});
