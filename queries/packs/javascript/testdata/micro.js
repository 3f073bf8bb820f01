const { spawn } = require('child_process');
const { exec } = require('@actions/exec');
const { dset } = require('dset');
const micro = require('micro');
const send = require('send');

micro(async (req, res) => {
  send(req, req.url).pipe(res); // want path-traversal
  send(req, req.url, { root: '/srv' }).pipe(res);

  const body = await micro.json(req);
  micro.send(res, 200, `<p>${body.name}</p>`); // want xss
  micro.send(res, 200, { name: body.name });
  exec(`convert ${body.name}`); // want command-injection
  dset({}, body.path, 1); // want prototype-pollution

  spawn('bash').stdin.write(body.script); // want command-injection
  spawn('wc').stdin.write(body.script);
});
