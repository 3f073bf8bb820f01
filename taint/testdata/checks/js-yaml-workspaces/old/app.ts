import express from 'express';
import yaml, { load, JSON_SCHEMA } from 'js-yaml';

express().post('/', (req, res) => {
  load(req.body.text); // want unsafe-deserialization
  yaml.loadAll(req.body.text, console.log); // want unsafe-deserialization
  yaml.safeLoad(req.body.text);
  load(req.body.text, { schema: JSON_SCHEMA });
  yaml.safeLoad(req.body.text, { schema: yaml.DEFAULT_FULL_SCHEMA }); // want unsafe-deserialization
});
