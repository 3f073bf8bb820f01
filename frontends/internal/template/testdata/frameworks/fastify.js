const app = require("fastify")();
app.get("/", (request, reply) => reply.view("/views/fastify.ejs", { q: request.query.q }));
