export { Overlap } from './overlap.js';
export { Rejudges, type ResultHistory } from './rejudges.js';
export { RejudgeRunner } from './runner.js';
export { type RejudgeState, type RejudgeStatus, rejudgeStatusSchema } from './status.js';
