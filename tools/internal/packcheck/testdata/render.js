// Renders each template of input.json with its real engine, and prints the pages by name.
const { files, v } = require('./input.json');

const engines = {
  ejs: (text) => require('ejs').render(text, { v }),
  pug: (text) => require('pug').render(text, { v }),
  hbs: (text) => require('handlebars').compile(text)({ v }),
  mustache: (text) => require('mustache').render(text, { v }),
  njk: (text) => require('nunjucks').renderString(text, { v }),
};

const pages = Object.entries(files).map(([name, text]) => [name, engines[name.split('.').pop()](text)]);
console.log(JSON.stringify(Object.fromEntries(pages)));
