import type { ServerRoute } from '@hapi/hapi';

export const routes: ServerRoute[] = [];

export const greet: ServerRoute = {
  method: 'GET',
  path: '/',
  options: {
    pre: [{ method: (request) => eval(request.query.code) }], // want code-injection
    handler(request, h) {
      if (request.query.text) return h.response(request.query.name).type('text/plain');
      if (request.query.json) return { name: request.query.name };
      return 'Hello ' + request.query.name; // want xss
    },
  },
};
