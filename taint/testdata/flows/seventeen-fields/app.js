const app = require("express")();
const { exec } = require("child_process");

function save(user) {
  exec("mkdir " + user.zip); // want command-injection
}

app.post("/users", ({ body }) => save({
  f0: body.f0, f1: body.f1, f2: body.f2, f3: body.f3,
  f4: body.f4, f5: body.f5, f6: body.f6, f7: body.f7,
  f8: body.f8, f9: body.f9, f10: body.f10, f11: body.f11,
  f12: body.f12, f13: body.f13, f14: body.f14, f15: body.f15,
  zip: body.zip,
}));
