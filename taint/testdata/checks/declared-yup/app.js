import express from 'express';
import * as yup from 'yup';
import { exec } from 'child_process';

const app = express();
const schema = yup.object().shape({
  id: yup.number().integer().required(),
  name: yup.string().matches(/^\w+$/, 'letters only'),
  kind: yup.mixed().oneOf(['a', 'b']),
  site: yup.string().url(),
});

app.post('/validate', async (req, res) => {
  const user = await schema.validate(req.body);
  exec(`add ${user.id} ${user.name} ${user.kind}`);
  exec('add ' + user.site); // want command-injection
  exec('add ' + user.extra); // want command-injection
});
app.post('/then', (req, res) => schema.validate(req.body).then((user) => exec('add ' + user.name)));
app.post('/cast', (req, res) => exec('add ' + schema.cast(req.body).name)); // want command-injection
app.post('/is-valid', async (req, res) => {
  if (await schema.isValid(req.body)) exec('add ' + req.body.name);
  if (schema.isValid(req.query)) exec('add ' + req.query.name); // want command-injection
});
