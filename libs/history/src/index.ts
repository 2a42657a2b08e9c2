export type { FileDifference } from './difference.js';
export { History } from './history.js';
export type { Commit } from './log.js';
