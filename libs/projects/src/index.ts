export { Access, type Grants, mayRead, problemKey, projectName, scopeOf } from './access.js';
export * from './activity/index.js';
export * from './import/index.js';
export * from './lists/index.js';
export { type Permissions, type Privilege, PRIVILEGES, type Rule } from './permissions.js';
export { Publisher } from './publisher.js';
export type { Ruling } from './ruling.js';
