const { PrismaClient } = require('@prisma/client');
const db = new PrismaClient();

require('express')().post('/reset/:id', async (req) => {
  await db.reset.findFirst({ where: { token: req.body.token } }); // want nosql-injection
  await db.reset.deleteMany({ where: { email: req.body.email } }); // want nosql-injection
  await db.reset.findFirst({ where: { title: req.body.title } });
  await db.reset.findFirst({ where: { token: String(req.body.token) } });
  await db.reset.findFirst({ where: { token: { equals: req.body.token } } });
  await db.reset.findFirst({ where: { token: req.params.id } });
  await db.reset.findUnique({ where: { token: req.body.token } });
});
