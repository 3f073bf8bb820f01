import { error } from '@sveltejs/kit';
import { readFileSync } from 'node:fs';

export function GET({ params }) {
  if (!/^\w+$/.test(params.name)) error(400);
  return readFileSync(params.name);
}
