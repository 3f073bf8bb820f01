const app = require('express')();
const MarkdownIt = require('markdown-it');
const hljs = require('highlight.js');
const katex = require('katex');
const { marked } = require('marked');

const strict = new MarkdownIt({ linkify: true }).use(require('plugin'));
const loose = new MarkdownIt({ html: true });

app.get('/', async (req, res) => {
  const { text } = req.query;
  res.send(strict.render(text));
  res.send(MarkdownIt().renderInline(text));
  res.send(loose.render(text)); // want xss
  res.send(MarkdownIt('commonmark').render(text)); // want xss
  res.send(marked.parse(text)); // want xss
  res.send(hljs.highlight(text, { language: 'js' }).value);
  res.send(hljs.highlight(text, { language: 'js' }).code); // want xss
  res.send(katex.renderToString(text));
  res.send(katex.renderToString(text, { trust: true })); // want xss
  res.send(await require('shiki').codeToHtml(text, {}));
});
