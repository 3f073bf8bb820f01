import { exec } from 'node:child_process';
import { zValidator } from '@hono/zod-validator';
import { Hono, type Context } from 'hono';
import { getCookie } from 'hono/cookie';
import { createMiddleware } from 'hono/factory';
import { html, raw } from 'hono/html';
import { z } from 'zod';

const tenant = createMiddleware(async (c, next) => {
  c.set('tenant', c.req.header('x-tenant'));
  c.set('zone', 'eu');
  await next();
});

export const typed = (c: Context) => exec(getCookie(c, 'tool')); // want command-injection

export default new Hono()
  .basePath('/api')
  .use(tenant)
  .post('/json', async (c) => exec((await c.req.json()).line)) // want command-injection
  .post('/raw', async (c) => exec(await c.req.raw.text())) // want command-injection
  .on('PURGE', '/:name', (c) => exec(c.req.param('name'))) // want command-injection
  .get('/set', (c) => {
    exec(c.get('zone'));
    exec(c.get('tenant')); // want command-injection
  })
  .post('/valid', zValidator('json', z.object({ id: z.number(), note: z.string() })), (c) => {
    const { id, note } = c.req.valid('json');
    exec('show ' + id);
    exec('show ' + note); // want command-injection
  })
  .get('/tag', (c) => c.html(html`<p>${c.req.query('q')}</p>`))
  .get('/jsx', (c) => c.html(<p>{c.req.query('q')}</p>))
  .get('/unescaped', (c) => c.html(html`<p>${raw(c.req.query('q'))}</p>`)) // want xss
  .get('/plain', (c) => c.body(c.req.query('q')))
  .get('/body', (c) => {
    c.header('Content-Type', 'text/html');
    return c.body(c.req.query('q')); // want xss
  });
