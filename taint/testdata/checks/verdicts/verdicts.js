const fs = require("fs");
const app = require("express")();

app.get("/", (req) => {
  const { name, other } = req.query;
  const errors = [];
  if (!/^\w+$/.test(name)) errors.push("name");
  if (other.length > 80) errors.push("other");
  if (errors.length) return;
  fs.unlinkSync(name);
  fs.unlinkSync(other); // want path-traversal
});
