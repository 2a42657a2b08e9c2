export { findProblemDirectories } from './directory.js';
export { type ReadProblem, readEpmProblem } from './epm-problem.js';
