// The server has a copy of the shared module of its own.
const fs = require("fs");
const { look } = require("./shared");
require("express")().get("/", (req, res) => res.send(look.colour + fs.readFileSync("page.html")));
