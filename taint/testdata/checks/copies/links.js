const escape = require("escape-html");

const refused = ["javascript:", "data:"];

function isLink(text, { bare } = {}) {
  if (bare && text.startsWith("www.")) text = `https://${text}`;
  try {
    return !refused.includes(new URL(text).protocol);
  } catch {
    return false;
  }
}

require("express")().get("/", (req, res) => {
  const to = req.query.to;
  if (isLink(to)) res.send(`<a href="${escape(to)}">`);
  if (new URL(to).protocol !== "javascript:") res.send(`<a href="${escape(to)}">`);
  if (new URL(to).protocol !== "javascript") res.send(`<a href="${escape(to)}">`); // want xss
  if (new URL(to).protocol !== "data:") res.send(`<a href="${escape(to)}">`); // want xss
});
