export { Actions } from './actions.js';
export { Activity, type CountedProblem, type LogPage, type LogQuery } from './activity.js';
export type { ShownLine } from './censor.js';
export { MAX_FILTER_LENGTH } from './filter.js';
export { isAboutList, submitOf } from './log-line.js';
export { OUTCOMES, type ProblemStatistics, solvingRuns, type SubmitOutcome } from './statistics.js';
