const router = require("express").Router();
const { exec } = require("child_process");

function identify(request, response, next) {
  request.visitor = { name: request.get("x-name"), role: "guest" };
  request.context.trace = request.query.trace;
  response.locals.theme = request.cookies.theme;
  response.locals.font = "serif";
  next();
}

router.get("/greet", identify, ({ visitor, context }, res) => {
  exec("greet " + visitor.name); // want command-injection
  exec("greet " + visitor.role);
  exec("greet " + context.trace); // want command-injection
  exec("greet " + res.locals.theme); // want command-injection
  exec("greet " + res.locals.font);
});

router.get("/own", (req) => {
  req.tenant = "public";
  exec("usage " + req.tenant);
});
