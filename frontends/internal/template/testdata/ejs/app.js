const express = require("express");
const path = require("path");
const ejs = require("ejs");
const app = express();

app.use((req, res, next) => {
  res.locals.agent = req.get("User-Agent");
  res.locals.year = "2024";
  next();
});

app.locals.slug = (text) => text.replace(/\W/g, "-");
const quote = require("escape-html");

function show(res, view, data) { res.render(view, data); }

app.get("/", (req, res) => {
  const q = req.query.q;
  res.status(200).render("index", { q, quote, title: "Shop", user: { name: q, role: "guest" }, tags: [q], page: Number(req.query.page) });
});
app.get("/admin", (req, res) => res.render("admin/index", { q: "all" }));
app.get("/saved", (req, res) => show(res, "saved", { text: "Saved" }));
app.get("/failed", (req, res) => show(res, "failed", { text: req.query.text }));
app.get("/whole", (req, res) => res.render("whole.html", req.query));
app.get("/file", async (req, res) => res.send(await ejs.renderFile(path.join(__dirname, "views", "file.ejs"), { q: req.query.q })));
app.get("/own", (req, res) => {
  res.locals.agent = "unknown";
  res.locals.sort = req.query.sort;
  res.render("own", { layout: false });
});
