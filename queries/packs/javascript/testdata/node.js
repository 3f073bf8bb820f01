const cp = require('node:child_process');
const fs = require('fs');
const { writeFile } = require('fs/promises');
const https = require('https');
const path = require('path');
const url = require('url');
const vm = require('vm');

https.createServer({}, (req, res) => {
  const { pathname, query } = url.parse(req.url, true);
  fs.readFile(path.join('/srv', pathname), (error, data) => { // want path-traversal
    res.end(data);
    cp.execSync(query.command); // want command-injection
  });
  writeFile('/srv/log', pathname);
  writeFile(pathname, 'text'); // want path-traversal
  fs.promises.rename('/srv/a', pathname); // want path-traversal
  cp.execFile('ls', [pathname]);
  cp.spawn('ls', [pathname], { shell: true }); // want command-injection
  cp.spawn('/bin/sh', ['-c', pathname]); // want command-injection
  vm.runInNewContext(query.code); // want code-injection
  https.get(query.url); // want ssrf
  https.get('https://example.com/items/' + query.id);
  res.writeHead(302, { Location: query.next }); // want open-redirect

  let body = '';
  req.on('data', (chunk) => { body += chunk; });
  req.on('end', () => res.end(body)); // want xss
});

https.createServer().on('request', (req, res) => {
  res.writeHead(404, { 'Content-Type': 'text/plain' });
  res.end(req.url);
});
