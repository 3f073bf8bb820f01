const app = require('express')();
const { exec } = require('child_process');
const { z } = require('zod');
const { createInsertSchema } = require('drizzle-zod');

const isWord = (text) => /^\w+$/.test(text);
const Form = z.object({
  word: z.string().refine(isWord),
  kind: z.string().refine((kind) => ['a', 'b'].includes(kind), 'no such kind'),
  either: z.string().refine((text) => isWord(text) || text.startsWith('a')),
  denied: z.string().refine((text) => !isWord(text)),
});
const Row = createInsertSchema(require('./tables').rows, { name: z.string().regex(/^\w+$/) });

app.post('/', (req) => {
  const form = Form.parse(req.body);
  exec(`ls a${form.word} ${form.kind}`);
  exec(`ls ${form.either}`); // want command-injection
  exec(`ls ${form.denied}`); // want command-injection
  const row = Row.parse(req.body);
  exec(`ls a${row.name}`);
  exec(`ls ${row.title}`); // want command-injection
});
