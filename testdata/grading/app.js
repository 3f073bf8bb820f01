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
