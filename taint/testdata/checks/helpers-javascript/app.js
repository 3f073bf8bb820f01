const { exec } = require("child_process");
const fs = require("fs");
const { SORTS, matches, isWord, checkJob, problemWith, confine, Store } = require("./rules");
const app = require("express")();
const store = new Store("files");

app.get("/helpers", (req, res) => {
  const s = req.query.s;
  if (matches(s, /^[a-z]+$/)) exec("ls " + s);
  if (matches(s, /[a-z]+/)) exec("ls " + s); // want command-injection
  if (isWord(s)) exec("ls " + s);
  if (isWord(req.query.other)) exec("ls " + s); // want command-injection
  if (!problemWith(s)) exec("ls " + s);
  if (SORTS.some((sort) => s === sort)) exec("ls " + s);
  if (store.holds(s)) fs.unlinkSync(s);
  fs.unlinkSync(confine("/srv/files/", s));
  const fine = () => isWord(s);
  if (fine()) exec("ls " + s);
});

app.post("/members", (req, res) => {
  checkJob(req.body);
  exec("ls " + req.body.name);
  exec("ls " + req.body.note); // want command-injection
  setTimeout(() => exec("ls " + req.body.name));
});

app.get("/captured", (req, res) => {
  let a = req.query.a, b = req.query.b;
  if (!isWord(a) || !isWord(b)) return;
  fs.stat("/srv", () => fs.stat("/tmp", () => exec("ls " + a)));
  fs.stat("/srv", () => exec("ls " + b)); // want command-injection
  b = req.query.c;
});
