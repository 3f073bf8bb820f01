const app = require("express")();
const Handlebars = require("handlebars");
Handlebars.registerHelper("bold", (text) => new Handlebars.SafeString("<b>" + text + "</b>")); // want xss
Handlebars.registerHelper("slug", (text) => text.replace(/\W/g, "-"));
app.get("/", (req, res) => {
  const q = req.query.q;
  res.render("index", { q, title: "Shop", user: { name: q, role: "guest" }, lines: [{ name: q, unit: "kg" }] });
});
app.get("/old", (req, res) => res.render("old", { q: req.query.q, lines: [{ unit: "kg" }] }));
