export type { Actor } from './actor.js';
export { Tokens } from './tokens.js';
export { Users } from './users.js';
