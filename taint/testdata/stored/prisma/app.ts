import { PrismaClient } from '@prisma/client';
import express from 'express';
import { readFileSync } from 'fs';

const prisma = new PrismaClient();
const add = (data) => prisma.post.create({ data });

express()
  .post('/a', (req) => add({ title: req.body.title, folder: '/posts', rank: Number(req.body.rank) }))
  .post('/b', (req) => prisma.$transaction((tx) => tx.profile.upsert({ where: { id: 1 }, create: { id: req.body.id, photo: req.body.photo }, update: {} })))
  .get('/c', async () => {
    (await prisma.post.findMany()).map((post) => readFileSync(post.title)); // want path-traversal
    const { folder, rank } = await prisma.post.findUnique({ where: { id: 1 } });
    readFileSync(folder + rank);
    readFileSync((await prisma.tag.findFirst()).title);
    const profile = await prisma.profile.findFirstOrThrow();
    readFileSync(profile.id);
    readFileSync(profile.photo); // want path-traversal
  });
