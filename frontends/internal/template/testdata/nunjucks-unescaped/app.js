const app = require("express")();
require("nunjucks").configure("views", { autoescape: false, express: app });
app.get("/", (req, res) => res.render("index.html", { q: req.query.q }));
