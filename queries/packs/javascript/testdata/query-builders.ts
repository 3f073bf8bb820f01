import { MikroORM, raw } from '@mikro-orm/postgresql';
import { sql as drizzle } from 'drizzle-orm';
import { execa, $ } from 'execa';
import express from 'express';
import { CompiledQuery, sql } from 'kysely';

export default (orm: MikroORM, db) => express().get('/', async (req) => {
  const { name } = req.query;
  db.orderBy(drizzle.identifier(name));
  db.orderBy(drizzle`lower(${drizzle.raw(name)})`); // want sql-injection
  db.selectFrom('a').where(sql.ref(name), '=', sql.lit(name));
  db.executeQuery(CompiledQuery.raw('select ' + name)); // want sql-injection
  const em = orm.em.fork();
  em.createQueryBuilder('A').where({ name }).andWhere('b = ?', [name]);
  em.createQueryBuilder('A').select('*').where(`b = '${name}'`); // want sql-injection
  em.find('A', { [raw(`lower(${name})`)]: 1 }); // want sql-injection
  await execa({ cwd: '/' })`ls ${name}`;
  await $({ shell: '/bin/bash' })`ls ${name}`; // want command-injection
});
