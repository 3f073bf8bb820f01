const { words, isPlain } = require("acme-text");
const { exec } = require("child_process");
const fs = require("fs");
const db = new (require("pg").Pool)();

require("express")().get("/", (req, res) => {
  const name = req.query.name;
  exec('wc ' + words(name));
  db.query(words(name)); // want sql-injection
  if (!isPlain(name)) return;
  fs.unlinkSync(name);
  res.send(name);
  exec(name); // want command-injection
});
