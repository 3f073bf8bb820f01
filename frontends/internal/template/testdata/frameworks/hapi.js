const server = require("@hapi/hapi").server();
server.route({ method: "GET", path: "/", handler: (request, h) => h.view("hapi", { q: request.query.q }) });
