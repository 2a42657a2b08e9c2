export type { Evidence, TestEvidence } from './evidence.js';
export { JudgeHandlers } from './judge-handlers.js';
export { type Attempt, Results, type Standing } from './results.js';
export { Submissions } from './submissions.js';
export { slowestMs } from './slowest.js';
export { requestMeasurement, TimeLimits } from './time-limits.js';
export {
  type Check,
  type Checked,
  isChecked,
  isMeasuring,
  summarise,
  tally,
} from './verify/check.js';
export { Verifications, type VerificationView } from './verify/verifications.js';
export { type SubmissionView, submissionViewSchema } from './view.js';
export { JobControl } from './job-control.js';
export { isFree } from './submit-terms.js';
