const { LRUCache } = require('lru-cache');
const { Pool } = require('pg');
const Cursor = require('pg-cursor');
const input = location.search;

const cache = new LRUCache({ max: input });
cache.set('page', input);
document.write(cache.get('page')); // want xss
document.write(cache.get('other'));

const pool = new Pool({ host: input });
pool.query(new Cursor('select ' + input)); // want sql-injection
pool.query(new Cursor('select $1', [input]));
document.write(require('xml')({ name: input }));
