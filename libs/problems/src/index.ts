export { applyOptions, type Options, parseOptions } from './options.js';
export { parseRunFile } from './run-file.js';
