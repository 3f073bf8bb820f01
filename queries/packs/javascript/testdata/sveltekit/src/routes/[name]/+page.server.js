import { redirect } from '@sveltejs/kit';
import { readFileSync } from 'node:fs';

export function load({ params, locals, url, fetch }) {
  fetch(url.origin + '/api');
  fetch(url.searchParams.get('feed')); // want ssrf
  readFileSync(locals.folder);
  readFileSync(locals.theme); // want path-traversal
  return readFileSync(params.name); // want path-traversal
}

export const actions = {
  leave: async (event) => redirect(303, (await event.request.formData()).get('to')), // want open-redirect
};
