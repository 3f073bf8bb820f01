const fs = require("fs");
const app = require("express")();
const NAMES = ["THEME", "LOGO"];
const BY_KIND = { a: "FIRST" };
const grown = ["ONE"];
const state = {};

app.post("/", (req) => {
  for (const name of NAMES) process.env[name] = req.body[name];
  process.env[req.body.flag ? BY_KIND[req.body.kind] : "OTHER"] = req.body.text;
  grown.push(req.body.name);
  state[grown[req.body.index]] = req.body.text;
});

app.get("/", () => {
  fs.rmSync(process.env.LOGO); // want path-traversal
  fs.rmSync(process.env.FIRST); // want path-traversal
  fs.rmSync(process.env.OTHER); // want path-traversal
  fs.rmSync(process.env.HOME);
  fs.rmSync(state.anything); // want path-traversal
});
