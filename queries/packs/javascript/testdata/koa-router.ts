import Router from '@koa/router';
import type { Middleware } from 'koa';
import { readFileSync } from 'fs';

export const away: Middleware = (ctx) => ctx.set('Location', ctx.query.to); // want open-redirect

new Router()
  .param('name', (name, ctx, next) => readFileSync(name)) // want path-traversal
  .post('/upload', (ctx) => {
    readFileSync(ctx.request.files.photo.filepath);
    readFileSync(ctx.request.files.photo.originalFilename); // want path-traversal
  });
