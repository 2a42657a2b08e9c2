export { type ReadProblem, readEpmProblem } from './epm-problem.js';
export { findProblems, withOneProblem } from './problem-set.js';
