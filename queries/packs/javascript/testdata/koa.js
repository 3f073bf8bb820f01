const Router = require('@koa/router');

new Router()
  .get('/a', (ctx) => { ctx.body = `<p>${ctx.query.a}</p>`; }) // want xss
  .get('/b', (ctx) => { ctx.body = { a: ctx.query.a }; })
  .post('/c', (ctx) => ctx.redirect(ctx.request.body.next)); // want open-redirect
