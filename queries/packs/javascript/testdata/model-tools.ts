import { execSync } from 'child_process';
import { tool } from 'ai';
import { DynamicStructuredTool, tool as chainTool } from '@langchain/core/tools';

export const list = tool({ execute: async ({ dir }) => execSync('ls ' + dir) }); // want command-injection
export const count = chainTool(({ file }) => execSync('wc ' + file), { name: 'count' }); // want command-injection
export const show = new DynamicStructuredTool({ func: async (input) => execSync('cat ' + input.file) }); // want command-injection
