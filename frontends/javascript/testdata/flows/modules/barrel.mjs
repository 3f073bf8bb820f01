export * from './leaf.mjs';
export * from './barrel.mjs';
export * as space from './leaf.mjs';
export { default, default as renamed } from './leaf.mjs';
export { run } from 'lib';
