const app = require("express")();
const SITE = "https://shop.example.org";
const HOSTS = new Set(["shop.example.org", "help.example.org"]);
const PATTERNS = [/^shop\.example\.org$/, /\.example\.net$/];

app.get("/parsed", (req, res) => {
  const to = req.query.to, url = new URL(to, SITE), { hostname } = url;
  if (url.origin === SITE) res.redirect(to);
  if (HOSTS.has(hostname)) res.redirect(url.href);
  if (url.host === req.app.get("host")) res.redirect(to);
  if (PATTERNS.some((p) => p.test(hostname))) res.redirect(to);
  if (/example\.org$/.test(hostname)) res.redirect(to); // want open-redirect
  if (url.origin.startsWith(SITE)) res.redirect(to); // want open-redirect
  if (url.protocol === "https:") res.redirect(to); // want open-redirect
  if (url.pathname === "/home") res.redirect(to); // want open-redirect
});

app.get("/text", (req, res) => {
  const to = req.query.to;
  if (to.startsWith(SITE + "/")) res.redirect(to);
  if (to.startsWith(SITE)) res.redirect(to); // want open-redirect
  if (to.includes("shop.example.org")) res.redirect(to); // want open-redirect
  if (to.startsWith("/")) res.redirect(to); // want open-redirect
  if (to.startsWith("/") && !to.startsWith("//")) res.redirect(to); // want open-redirect
  if (to.startsWith("/") && !to.startsWith("//") && !to.includes("\\")) res.redirect(to);
  if (to[0] === "/" && to[1] !== "/" && to[1] !== "\\") res.redirect(to);
  if (/^\/(?![/\\])/.test(to)) res.redirect(to);
});
