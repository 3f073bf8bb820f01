const server = require('@hapi/hapi').server();

server.route({ path: '/a', handler: (request, h) => h.redirect(request.query.next) }); // want open-redirect
server.route([{ path: '/b', handler: (request) => { eval(request.payload.code); } }]); // want code-injection
