const cp = require("child_process");
const express = require("express");

function start(program, args) {
  cp.spawn(program, args, { shell: false });
}

exports.option = (options) => start(options.binary || "viewer", ["--list"]);
exports.worker = (script) => cp.fork(script);
exports.Tool = class {
  constructor(path) { this.path = path; }
  run() { cp.execFile(this.path, ["--version"]); }
};

exports.shell = (tool) => cp.spawn(tool, { shell: true }); // want command-injection
exports.line = (line) => cp.spawn(line.split(" ")[0]); // want command-injection
exports.plugin = (name) => cp.execFile("/opt/plugins/" + name); // want command-injection

exports.shared = function (tool) {
  cp.execFile(tool); // want command-injection
};
express().get("/", (req) => exports.shared(req.query.tool));
