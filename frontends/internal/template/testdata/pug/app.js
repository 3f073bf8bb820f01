const app = require("express")();
app.get("/", (req, res) => res.render("index", { q: req.query.q, title: "Shop", tags: [req.query.tag] }));
