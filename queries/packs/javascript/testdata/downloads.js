const fs = require("fs");
const path = require("path");

const strip = (name) => path.normalize(name).replace(/^(\.\.(\/|\\|$))+/, "");

require("express")().get("/:name", (req, res) => {
  res.download("/srv/report.pdf", req.params.name, () => {});
  res.download("report.pdf", "report.pdf", { root: req.query.folder }); // want path-traversal
  res.download("report.pdf", { root: req.query.folder }); // want path-traversal
  fs.unlinkSync(path.join("/srv", strip(req.params.name.trim())));
  fs.unlinkSync(path.join("/srv", strip(req.params.name).trim())); // want path-traversal
});
