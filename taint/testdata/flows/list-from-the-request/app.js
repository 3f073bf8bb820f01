const app = require("express")();
const { exec } = require("child_process");

let tools = ["ls"];
const settings = { fixed: ["ls"], open: ["ls"] };

app.post("/tools", (req) => {
  tools = req.body.tools;
  settings.open = req.body.tools;
});

app.get("/run", (req) => {
  const tool = req.query.tool;
  if (tools.includes(tool)) exec(tool); // want command-injection
  if (settings.open.includes(tool)) exec(tool); // want command-injection
  if (settings.fixed.includes(tool)) exec(tool);
});
