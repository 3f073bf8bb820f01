const { exec } = require('child_process');
const { graphqlHTTP } = require('express-graphql');
const { GraphQLObjectType, GraphQLString } = require('graphql');
const { createSchema } = require('graphql-yoga');

const resolvers = { Bird: { song: (bird, { line }) => exec(line) } }; // want command-injection
createSchema({ typeDefs: '', resolvers });

new GraphQLObjectType({
  name: 'Query',
  fields: () => ({ tree: { args: { line: { type: GraphQLString } }, resolve: (root, args) => exec(args.line) } }), // want command-injection
});

const root = { nest: ({ line }) => exec(line) }; // want command-injection
graphqlHTTP({ rootValue: root });

exports.paths = { resolve: (folder, tool) => exec(tool) };
