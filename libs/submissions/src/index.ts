export type { Evidence, TestEvidence } from './evidence.js';
export { JudgeHandlers } from './judge-handlers.js';
export { type Attempt, Results, type Standing } from './results.js';
export { Submissions } from './submissions.js';
export { type SubmissionView, submissionViewSchema } from './view.js';
