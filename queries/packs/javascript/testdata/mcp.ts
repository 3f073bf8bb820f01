import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { McpServer, ResourceTemplate } from '@modelcontextprotocol/sdk/server/mcp.js';
import { CallToolRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { exec } from 'child_process';
import { z } from 'zod';

export function register(server: McpServer) {
  server.registerTool('log', { inputSchema: { count: z.number(), branch: z.string() } }, async (args) => {
    exec(`git log -${args.count}`);
    exec(`git log ${args.branch}`); // want command-injection
  });
  server.tool('mode', 'Sets the mode', { mode: z.enum(['a', 'b']), why: z.string() }, ({ mode, why }) => {
    exec('mode ' + mode);
    exec('note ' + why); // want command-injection
  });
  server.resource('page', new ResourceTemplate('man://{name}', {}), (uri, { name }) => exec('man ' + name)); // want command-injection
}

class Tools {
  private server = new Server({ name: 'tools', version: '1' });
  start() {
    this.server.setRequestHandler(CallToolRequestSchema, async (request) => exec(request.params.arguments.line)); // want command-injection
  }
}
new Tools().start();
