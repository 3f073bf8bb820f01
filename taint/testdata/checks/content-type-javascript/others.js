const koa = new (require('koa'))();
koa.use((ctx) => {
  ctx.body = ctx.query.q;
  ctx.type = 'text/plain';
});
const pages = new (require('koa'))();
pages.use((ctx) => {
  ctx.type = 'html';
  ctx.body = 'Hello ' + ctx.query.q; // want xss
});

const fastify = require('fastify')();
const html = (reply) => reply.header('Content-Type', 'text/html');
fastify.get('/a', (request, reply) => {
  if (request.query.raw) return reply.send(request.query.q);
  html(reply);
  reply.send(request.query.q); // want xss
});

require('@hapi/hapi').server().route({
  handler(request, h) {
    if (request.query.raw) return h.response(request.query.q).code(200).type('text/plain');
    return h.response(request.query.q); // want xss
  },
});
