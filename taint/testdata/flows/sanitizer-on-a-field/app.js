const app = require("express")();
const { exec } = require("child_process");

function find(query) {
  const { scope, name } = query.filter;
  exec("find " + scope);
  exec("find " + name); // want command-injection
}

app.post("/find", (req) => find(req.body));
