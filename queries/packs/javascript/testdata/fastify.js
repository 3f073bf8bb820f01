const app = require('fastify')();

app.get('/a', (request, reply) => reply.send(request.query.a));
app.get('/b', (request, reply) => reply.type('text/html').send(request.query.a)); // want xss
app.route({ url: '/c', handler: (request) => eval(request.body.code) }); // want code-injection
