import express from 'express';
import fs from 'fs';
import { eq } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { notes } from './tables';

const db = drizzle(process.env.DATABASE);

express().post('/', async (req) => {
  const [note] = await db.update(notes).set({ title: req.body.title }).where(eq(notes.id, req.body.id)).returning();
  fs.rmSync(note.folder);
  fs.rmSync(note.title); // want path-traversal
  await db.transaction(async (tx) => {
    const [added] = await tx.insert(notes).values({ title: req.body.title }).returning();
    fs.rmSync(added.folder);
    fs.rmSync(added.title); // want path-traversal
  });
});
