const mysql = require('mysql2/promise');
const { Pool } = require('pg');
const { Sequelize } = require('sequelize');
const { PrismaClient } = require('@prisma/client');
const knex = require('knex')({});
const sqlite = new (require('sqlite3').verbose().Database)('db');

async function search() {
  const input = location.search;
  const connection = await mysql.createPool({}).getConnection();
  connection.query('select ' + input); // want sql-injection
  connection.query('select ' + mysql.escape(input));
  document.write(await connection.execute('select ?', [input]));
  (await new Pool().connect()).query({ text: input }); // want sql-injection
  new Pool().query({ text: 'select $1', values: [input] });
  new Sequelize().query(input); // want sql-injection
  knex('items').where({ name: input }).orderByRaw(input); // want sql-injection
  knex.raw('select ?', [input]);
  sqlite.all(input); // want sql-injection
  new PrismaClient().$queryRawUnsafe(input); // want sql-injection
  new PrismaClient().$queryRaw`select ${input}`;
}
