export { Actions } from './actions.js';
export { Activity, type CountedProblem, type LogPage, type LogQuery } from './activity.js';
export { mayReadLog, type ShownLine } from './censor.js';
export { MAX_FILTER_LENGTH } from './filter.js';
export { isAboutList, submitOf } from './log-line.js';
export { OUTCOMES, type ProblemStatistics, type SubmitOutcome } from './statistics.js';
