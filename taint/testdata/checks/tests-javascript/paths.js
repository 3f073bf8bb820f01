const fs = require("fs");
const path = require("path");
const app = require("express")();
const ROOT = path.join(__dirname, "files");
const config = { folder: "/srv/files/" };

app.get("/prefix", (req, res) => {
  const full = path.join(ROOT, req.query.n);
  if (full.startsWith(ROOT)) fs.unlinkSync(full); // want path-traversal
  if (full.startsWith(`${ROOT}${path.sep}`)) fs.unlinkSync(full);
  if (full.indexOf(ROOT + "/") === 0) fs.unlinkSync(full);
  if (full.indexOf(ROOT + "/") !== -1) fs.unlinkSync(full); // want path-traversal
  if (full.startsWith(path.join(ROOT, "/"))) fs.unlinkSync(full);
  if (full.startsWith(path.resolve("/srv/files/"))) fs.unlinkSync(full); // want path-traversal
  if (full.startsWith(config.folder)) fs.unlinkSync(full);
  if ((full + path.sep).startsWith(ROOT + path.sep)) fs.unlinkSync(full);
  if (path.dirname(full) === ROOT) fs.unlinkSync(full);
  if (full.startsWith("/")) fs.unlinkSync(full); // want path-traversal
});

app.get("/relative", (req, res) => {
  const full = path.resolve(ROOT, req.query.n), way = path.relative(ROOT, full);
  if (way && !way.startsWith("..") && !path.isAbsolute(way)) fs.unlinkSync(full);
  if (way.split(path.sep)[0] !== "..") fs.unlinkSync(full);
  if (!/^\.\./.test(way)) fs.unlinkSync(full);
  if (way !== "..") fs.unlinkSync(full); // want path-traversal
  if (!path.isAbsolute(way)) fs.unlinkSync(full); // want path-traversal
});

app.get("/name", (req, res) => {
  const { n } = req.query;
  if (path.basename(n) === n) fs.unlinkSync(n);
  if (!path.normalize(n).startsWith("..") && !path.isAbsolute(n)) fs.unlinkSync(n);
  if (!path.resolve(n).startsWith("..") && !path.isAbsolute(n)) fs.unlinkSync(n); // want path-traversal
  if (n[0] !== "/" && !n.split("/").some((part) => part === "..")) fs.unlinkSync(n);
  if (/^(?!.*\.\.)\w[\w./]*$/.test(n)) fs.unlinkSync(n);
  if (/^[\w./]+$/.test(n)) fs.unlinkSync(n); // want path-traversal
  if (["..", "/"].every((bad) => !n.includes(bad))) fs.unlinkSync(n);
});
