export { Access, type Grants, mayRead, problemKey } from './access.js';
export { findProblemDirectories } from './import/directory.js';
export { type ReadProblem, readEpmProblem } from './import/epm-problem.js';
export { importProblem } from './import/import-problem.js';
export type { Privilege } from './permissions.js';
