export { SubmitHandlers } from './submit-handlers.js';
export { Submissions, type SubmitRequest } from './submissions.js';
export { type SubmissionView, submissionViewSchema } from './view.js';
