export * from './clics/index.js';
export * from './contest/index.js';
export * from './course/index.js';
export { Founding } from './founding.js';
export {
  type Entered,
  type Kind,
  noSuchPlan,
  type PlanOf,
  Plans,
  type Role,
  STAFF,
} from './plans.js';
export { ownGrade } from './own-grade.js';
export * from './rejudge/index.js';
export * from './roster/index.js';
export { type Choice, SettingProblems } from './setting-problems.js';
export type { Cell } from './standings/cell.js';
export { type Row, Standings } from './standings/standings.js';
export { timeToType } from './typed.js';
