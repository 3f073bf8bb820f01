const { exec } = require("child_process");
const assert = require("node:assert");
const app = require("express")();
const User = require("mongoose").model("User", {});
const MODES = Object.freeze(["fast", "slow"]);
const SHARED = /[^\w]/g;

app.get("/words", (req, res) => {
  const s = req.query.s;
  if (MODES.some((mode) => mode === s)) exec("ls " + s);
  if (MODES.some((mode) => s.startsWith(mode))) exec("ls " + s); // want command-injection
  if (s.search(/[^\w-]/) < 0) exec("ls " + s);
  if (!SHARED.test(s)) exec("ls " + s); // want command-injection
  if (/^\w+$/m.test(s)) exec("ls " + s); // want command-injection
  if (/^\w+|\d+$/.test(s)) exec("ls " + s); // want command-injection
  if (!/[;&|`$]/.test(s)) exec("ls " + s); // want command-injection
  if (!/[;&|`$<>\n]/.test(s)) exec("ls " + s);
  if ([...s].every((c) => "abcdef0123456789".includes(c))) exec("ls " + s);
  if (s.split("").every((c) => /[a-z]/.test(c))) exec("ls " + s);
  if (s.split(",").every((word) => /[a-z]/.test(word))) exec("ls " + s); // want command-injection
  if (Number.isInteger(Number(s))) exec("ls " + s);
  if (!isNaN(parseInt(s))) exec("ls " + s); // want command-injection
  if (String(parseInt(s)) === s) exec("ls " + s);
  if (!s.toLowerCase().includes("<script")) res.send(s); // want xss
  if (!s.includes("<")) res.send(s);
  for (const c of s) if (c < "a" || c > "z") return;
  exec("ls " + s);
});

app.post("/lists", (req, res) => {
  const { names, other, code } = req.body;
  exec("ls " + names.filter((name) => /^\w+$/.test(name)).join(" "));
  if (names.every((name) => MODES.includes(name))) exec("ls " + names.join(" "));
  if (names.some((name) => MODES.includes(name))) exec("ls " + names.join(" ")); // want command-injection
  assert(/^\d+$/.test(code));
  exec("ls " + code);
  for (let i = 0; i < other.length; i++) if (other.charCodeAt(i) < 97 || other.charCodeAt(i) > 122) return;
  exec("ls " + other);
});

app.post("/operators", (req, res) => {
  const { name } = req.body;
  if (typeof name === "string") User.findOne({ name });
  if (typeof name !== "object") User.findOne({ name });
  if (/^\w+$/.test(name)) User.findOne({ name });
  if (!/\$/.test(name)) User.findOne({ name }); // want nosql-injection
  if (name !== undefined) User.findOne({ name }); // want nosql-injection
});
