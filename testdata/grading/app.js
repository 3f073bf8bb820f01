const express = require("express");
const fs = require("fs");
const app = express();
const ROLES = { admin: "admin", editor: "editor" };

function requireAdmin(req, res, next) { if (req.user.admin) next(); }
function staff(req, res, next) { if (req.user.staff) next(); }
function hasRole(roles) { return (req, res, next) => roles.includes(req.user.role) && next(); }

app.get("/a", requireAdmin, (req) => fetch(req.query.url)); // level administrator
app.get("/b", staff, (req) => fetch(req.query.url)); // level administrator
app.get("/c", [hasRole([ROLES.admin])], (req) => fetch(req.query.url)); // level administrator
app.get("/d", hasRole([ROLES.admin, ROLES.editor]), (req) => fetch(req.query.url)); // level kept
app.get("/e", (req) => fs.existsSync(req.query.name)); // level harmless-sink

const panel = express.Router();
panel.get("/f", (req) => fs.unlinkSync(req.query.name)); // level administrator
app.use("/panel", requireAdmin, panel);

const bodyOf = (req) => req.body;
app.post("/i", requireAdmin, (req) => fetch(bodyOf(req).url)); // level administrator
app.post("/j", (req) => fetch(bodyOf(req).url)); // level kept

function both(req) { fetch(req.query.url); } // level kept
app.get("/g", requireAdmin, both);
app.get("/h", both);

app.get("/k", (req, res) => {
  const url = req.query.url;
  if (req.query.admin || req.body.role === "admin") fetch(url); // level kept
  if (req.body.user.isAdmin) fetch(url); // level kept
  if (req.user.role !== ROLES.admin) fetch(url); // level kept
  else fetch(url); // level administrator
  if (!req.user?.isAdmin) return res.sendStatus(403);
  download(url);
});
function download(url) { fetch(url); } // level administrator

function gate(req, res, next) {
  if (!req.user.roles.includes("admin")) return res.sendStatus(403);
  next();
}
function insist(user) { if (!user.isAdmin()) throw new Error("forbidden"); }
app.get("/l", gate, (req) => fetch(req.query.url)); // level administrator
app.get("/m", (req) => { insist(req.user); fetch(req.query.url); }); // level administrator

let wish;
app.get("/n", (req) => { wish = req.query.url; });
app.get("/o", (req) => { if (req.user.isAdmin) fetch(wish); }); // level kept
