const app = require('fastify')();

async function page(request, reply) {
  reply.header('Content-Type', 'text/html; charset=utf-8');
  const name = request.query.name;
  return `<p>${name}</p>`; // want xss
}

app.route({ method: 'GET', url: '/page', handler: page, onRequest: [async (request) => eval(request.headers.code)] }); // want code-injection
app.get('/text', async (request) => `<p>${request.query.name}</p>`);
app.get('/away', (request, reply) => reply.header('location', request.query.to).code(302).send()); // want open-redirect
app.setErrorHandler((error, request, reply) => reply.redirect(request.query.to)); // want open-redirect
