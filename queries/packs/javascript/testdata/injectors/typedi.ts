import express from 'express';
import { Container, Token } from 'typedi';
import { G, H } from './runners';

const RUNNER = new Token('runner');
Container.set(RUNNER, new H());

express().get('/', (req) => {
  Container.get(G).run(req.query.line);
  Container.get(RUNNER).run(req.query.line);
});
