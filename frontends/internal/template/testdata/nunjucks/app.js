const app = require("express")();
const env = require("nunjucks").configure("views", { express: app });
env.addFilter("slug", (text) => text.replace(/\W/g, "-"));
app.get("/", (req, res) => res.render("index.njk", { q: req.query.q, title: "Shop", tags: [req.query.tag] }));
