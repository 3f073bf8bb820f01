const app = require('express')(), cp = require('child_process'), fs = require('fs'), path = require('path'), util = require('util');
const db = new (require('pg').Pool)(), escape = require('escape-html');
const settings = { api: process.env.API, site: 'https://example.org' };

app.get('/sql', (req) => {
  const v = req.query.v.replace(/['\\]/g, '');
  db.query(`select * from t where a = '${v}'`);
  db.query(`select * from t limit ${v}`); // want sql-injection
  db.query(["select * from t where a = '", v, "'"].join(''));
  db.query(['select * from t where a =', v].join(' ')); // want sql-injection
  db.query(util.format("select * from t where a = '%s'", v));
  let text = "select * from t where a = '";
  text += v;
  db.query(text + "'");
  text += "' and b = " + v;
  db.query(text); // want sql-injection
});

app.get('/html', (req, res) => {
  const v = escape(req.query.v), title = ` title="${v}"`, link = '/find?q=' + v;
  res.write(`<a${title} href="${link}">${v}</a>`);
  res.write(`<a href="${v}">`); // want xss
  res.write('<a class=');
  res.write(v); // want xss
  res.write('>');
  const inner = `<b title='${req.query.v}'>`;
  res.write(`<p data-body="${inner}">${inner.length}`); // want xss
});

app.get('/url', (req, res) => {
  const v = req.query.v;
  fetch(`${settings.api}/items/${v}`);
  fetch([settings.api, 'items', v].join('/'));
  fetch(settings.api + v); // want ssrf
  fetch(settings.site + encodeURIComponent(v)); // want ssrf
  fetch((req.query.test ? 'https://test.example.org/' : 'https://example.org/') + v);
  res.redirect('/' + v); // want open-redirect
  res.redirect(settings.site + req.path);
  res.redirect(req.path.slice(4)); // want open-redirect
  const own = new URL(settings.site), other = new URL(settings.site);
  own.search = v;
  other.hostname = encodeURIComponent(v);
  fetch(String(own));
  fetch(own.href);
  fetch(other); // want ssrf
  fetch(other.href); // want ssrf
});

app.get('/shell', (req) => {
  const v = req.query.v, quoted = `'${v.replaceAll("'", "'\\''")}'`, loose = `ls '${v}'`;
  cp.exec('wc ' + quoted);
  cp.exec(`${quoted} --version`); // want command-injection
  cp.exec(`wc "${quoted}"`); // want command-injection
  cp.exec(`wc '${quoted}'`); // want command-injection
  cp.exec(`sh -c "${loose}" # ${loose.length}`); // want command-injection
  cp.execFile('sh', ['-c', 'wc -- "$1"', 'sh', v]);
  cp.execFile('sh', ['-c', '$1', 'sh', v]); // want command-injection
  cp.exec('cd /tmp && ' + v.replace(/\W/g, '')); // want command-injection
});

app.get('/path', (req) => {
  const name = path.basename(req.query.v);
  fs.unlinkSync(path.join('/srv', name));
  fs.unlinkSync(path.join('/srv', name, 'index')); // want path-traversal
  fs.unlinkSync(path.join('/srv', `user-${name}`, 'index'));
});
