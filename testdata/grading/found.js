const app = require('express')();
const fs = require('fs');
const { db, knex, files, eq, like } = require('store');

async function fromId(id) {
  const row = await db.query.files.findFirst({ where: eq(files.id, id) });
  if (!row) throw new Error('no such file');
  return row;
}
const load = (user, id) => fromId(id);
async function tryId(id) {
  const row = await db.query.files.findFirst({ where: eq(files.id, id) });
  if (!row) return null;
  return row;
}

app.get('/a', async (req) => {
  await Promise.all([load(req.user, req.query.id), tryId(req.query.other)]);
  fs.rmSync(`/srv/${req.query.id}`); // level known-value
  fs.rmSync(`/srv/${req.query.other}`); // level kept
});
app.get('/b', async (req) => {
  const { id, part, either } = req.query;
  if ((await knex('files').where('id', id).where('name', 'like', part).first()) === undefined) return;
  fs.rmSync(`/srv/${id}`); // level known-value
  fs.rmSync(`/srv/${part}`); // level kept
  if (!(await knex('files').where('id', either).orWhere('open', true).first())) return;
  fs.rmSync(`/srv/${either}`); // level kept
});
app.get('/c', async (req) => {
  const { id, part } = req.query;
  const [row] = await db.select().from(files).where(eq(files.id, id)).where(like(files.name, part));
  if (!row) return;
  fs.rmSync(`/srv/${id}`); // level known-value
  fs.rmSync(`/srv/${part}`); // level kept
});
