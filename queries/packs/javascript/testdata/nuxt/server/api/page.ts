export default defineEventHandler(async (event) => {
  const { to, name } = await readBody(event);
  if (to) return sendRedirect(event, to); // want open-redirect
  if (event.context.json) return { name };
  return `<h1>${getRouterParam(event, 'title')}</h1>`; // want xss
});
