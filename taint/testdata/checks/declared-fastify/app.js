const fastify = require('fastify')();
const { Type } = require('@sinclair/typebox');
const { exec } = require('child_process');
const Users = require('mongoose').model('User', {});

const schema = {
  querystring: { type: 'object', properties: { page: { type: 'integer' }, order: { enum: ['asc', 'desc'] } } },
  body: {
    type: 'object',
    properties: {
      name: { type: 'string', pattern: '^[a-z]+$' },
      loose: { type: 'string', pattern: '[a-z]+' },
      ids: { type: 'array', items: { type: 'string', format: 'ipv4' } },
    },
  },
};
fastify.post('/a', { schema }, async (request) => {
  exec(`list ${request.query.page} ${request.query.order} ${request.body.name} ${request.body.ids[0]}`);
  exec('list ' + request.body.loose); // want command-injection
  Users.find({ name: request.body.loose });
  Users.find({ name: request.body.extra }); // want nosql-injection
});
fastify.post('/b', { schema, attachValidation: true }, async (request) => exec('list ' + request.body.name)); // want command-injection
fastify.post('/c', { schema: { response: schema.body } }, async (request) => exec('list ' + request.body.name)); // want command-injection
fastify.route({
  url: '/d/:id',
  schema: { params: Type.Object({ id: Type.Integer() }) },
  handler: async ({ params, query }) => {
    exec('list ' + params.id);
    exec('list ' + query.id); // want command-injection
  },
});
