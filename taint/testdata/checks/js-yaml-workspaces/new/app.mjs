import express from 'express';
import yaml, { load, JSON_SCHEMA } from 'js-yaml';

express().post('/', (req, res) => {
  load(req.body.text);
  yaml.loadAll(req.body.text);
});
