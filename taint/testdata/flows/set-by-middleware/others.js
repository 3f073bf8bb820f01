const { exec } = require("child_process");

const koa = new (require("koa"))();
koa.use(async (ctx, next) => {
  ctx.state.shop = ctx.query.shop;
  await next();
});
koa.use((ctx) => exec("open " + ctx.state.shop)); // want command-injection

const fastify = require("fastify")();
fastify.addHook("preHandler", async (request) => {
  request.locale = request.headers["x-locale"];
});
fastify.get("/", async (request) => {
  exec("show " + request.locale); // want command-injection
  exec("show " + request.tenant);
});
