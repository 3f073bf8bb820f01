export async function handle({ event, resolve }) {
  event.locals.theme = event.cookies.get('theme');
  event.locals.folder = '/themes';
  return resolve(event);
}
