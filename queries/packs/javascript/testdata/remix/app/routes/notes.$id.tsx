import { redirect } from '@remix-run/node';
import { readFile } from 'fs/promises';

export const loader = async ({ params, context }) => {
  await readFile(context.home);
  return readFile('/notes/' + params.id); // want path-traversal
};

export async function action(args) {
  const url = new URL(args.request.url);
  await fetch(url.origin + '/api');
  await fetch(url.searchParams.get('feed')); // want ssrf
  await fetch(Object.fromEntries(url.searchParams).feed); // want ssrf
  await fetch(url.pathname.slice(7)); // want ssrf
  const form = await args.request.clone().formData();
  if (form.has('stay')) return redirect('/notes/' + args.params.id);
  if (form.has('raw')) return new Response(null, { status: 302, headers: { Location: form.get('to') } }); // want open-redirect
  throw redirect(form.get('to')); // want open-redirect
}

export function helper({ params }) {
  return readFile(params.id);
}
