const app = require("express")();
const fs = require("fs"), path = require("path");
const Handlebars = require("handlebars"), ejs = require("ejs"), pug = require("pug"), nunjucks = require("nunjucks");
const { render } = require("mustache");

const name = "Shop";
const CARD = "<h1>{{{title}}}</h1><p>{{name}}</p>";
const card = Handlebars.compile(CARD);
const link = Handlebars.compile('<a href="{{name}}">back</a>');
const plain = Handlebars.compile("<p>{{name}}</p>", { noEscape: true });
const mail = Handlebars.compile(fs.readFileSync(path.join(__dirname, "mail.hbs")).toString());

app.get("/1", (req, res) => res.send(card({ title: name, name: req.query.n })));
app.get("/2", (req, res) => res.send(card({ title: req.query.n, name }))); // want xss
app.get("/3", (req, res) => res.send(link({ name: req.query.n }))); // want xss
app.get("/4", (req, res) => res.send(plain({ name: req.query.n }))); // want xss
app.get("/5", (req, res) => res.send(render("{{#list}}<li>{{{.}}}{{/list}}", { list: [req.query.n] }))); // want xss
app.get("/6", (req, res) => res.send(ejs.render("<script>f(<%= name %>)</script>", { name: req.query.n }))); // want xss
app.get("/7", (req, res) => res.send(ejs.render("<%- title %><%= name %>", { title: name, name: req.query.n })));
app.get("/8", (req, res) => res.send(pug.render("if a != b\n  p(title=name)= name", { name: req.query.n })));
app.get("/9", (req, res) => res.send(nunjucks.renderString("{{ name | safe }}", { name: req.query.n }))); // want xss
app.get("/10", (req, res) => res.send(nunjucks.renderString("{{ name }}", { name: req.query.n })));
app.get("/11", (req, res) => res.send(mail({ name: req.query.n })));
