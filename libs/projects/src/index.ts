export {
  Access,
  type Grants,
  mayRead,
  problemKey,
  projectName,
  type Rulings,
  scopeOf,
  type VisibleProblem,
} from './access.js';
export * from './activity/index.js';
export { Blocks, MAX_REASON } from './blocks.js';
export { PermissionEditor, stampOf, type Target } from './editing/permission-editor.js';
export * from './import/index.js';
export * from './lists/index.js';
export {
  type PermissionFile,
  type Permissions,
  type Privilege,
  PRIVILEGES,
  type Rule,
  SHARED_PERMISSIONS,
  SOLVING,
} from './permissions.js';
export * from './plans/index.js';
export { readTime } from './editing/rule-form.js';
export { ownersOf } from './owners.js';
export { readPermissionFile } from './permission-files.js';
export { Projects } from './projects.js';
export { Publisher } from './publisher.js';
export type { Ruling } from './ruling.js';
