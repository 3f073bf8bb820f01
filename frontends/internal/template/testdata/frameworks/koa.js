const Koa = require("koa");
const app = new Koa();
app.use(async (ctx, next) => {
  ctx.state.agent = ctx.get("User-Agent");
  await next();
});
app.use(async (ctx) => ctx.render("koa", { q: ctx.query.q }));
