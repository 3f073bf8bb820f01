const { chromium } = require("playwright-core");
const puppeteer = require("puppeteer");

let shared;
async function browser() {
  return (shared ??= await chromium.connectOverCDP("http://localhost:9222"));
}

require("express")().get("/", async (req) => {
  const context = await (await browser()).newContext();
  await (await context.newPage()).goto(req.query.url); // want ssrf
  const page = await (await puppeteer.launch()).newPage();
  await page.goto(req.query.url); // want ssrf
  await page.goto("https://example.org/?q=" + req.query.url);
});
