const path = require("path");

exports.SORTS = ["name", "age"];
exports.matches = (text, pattern) => typeof text === "string" && pattern.test(text);
exports.isWord = (text = "") => exports.matches(text, /^\w*$/);
exports.insist = function (condition, message) {
  if (!condition) throw new Error(message);
};
exports.checkJob = (job) => exports.insist(exports.isWord(job.name), "name");
exports.problemWith = (text) => (exports.isWord(text) ? null : "not a word");
exports.confine = (root, name) => {
  const full = path.resolve(root, name);
  if (!full.startsWith(root)) throw new Error("outside");
  return full;
};
exports.Store = class {
  constructor(root) { this.root = path.resolve(root) + path.sep; }
  holds(file) { return path.resolve(file).startsWith(this.root); }
};
