export type { AccountKey, Login } from './account-logs.js';
export { inBatches } from './batches.js';
export type { Cache } from './cache.js';
export type { BrowserRecord, IpRecord, TokenRecord } from './credential-store.js';
export type { EmailFile } from './email-store.js';
export type { Expectation } from './expectation.js';
export {
  accountOf,
  type Job,
  JOB_CLASSES,
  jobName,
  jobSchema,
  type JudgeJob,
  type MeasureJob,
  type RejudgeJob,
  type SolutionJob,
  type TaskJob,
} from './job-store.js';
export type { JournalFlaws } from './journal.js';
export {
  type Mail,
  MAIL_TROUBLES,
  type MailState,
  type MailTrouble,
  mailTroubleSchema,
} from './mail-store.js';
export type * from './manifest.js';
export { solvingRuns } from './manifest.js';
export type { PlanChange, Stamp } from './plans/changes.js';
export {
  type Entry,
  firstVerdictOf,
  Ledger,
  type LedgerLine,
  type Mark,
  markOf,
} from './plans/ledger.js';
export { Plan } from './plans/plan.js';
export type * from './plans/records.js';
export type * from './rejudges/records.js';
export { decisionSchema, previewSchema, targetSchema } from './rejudges/records.js';
export type * from './action-store.js';
export type * from './list-store.js';
export type { Block } from './project-store.js';
export type { ProblemKey, Scope, SubmissionKey, WorkKey, WorkspaceKey } from './paths.js';
export { workspaceName } from './paths.js';
export { type ByteRange, DamagedRecord } from './reading.js';
export { type NewVersion, type ProblemVersion, withCpuLimit } from './problem-store.js';
export {
  type Judgement,
  type Result,
  resultSchema,
  type TestResult,
  testResultSchema,
} from './result.js';
export { DATA_FORMAT, requireWritable } from './site.js';
export { Store } from './store.js';
export { newestFirst, type NumberedJudgement, type Submission } from './submission-store.js';
export type { Member, TeamInfo } from './team-store.js';
export type { LoginName, Ticket } from './ticket-store.js';
export type { Profile, Tie, UserInfo } from './user-store.js';
export type { Verification } from './verification-store.js';
export type { Draft } from './draft.js';
export { STAGED } from './task-store.js';
export {
  type Outcome,
  type Parent,
  parentSchema,
  type StepReport,
  type Task,
  taskKeySchema,
  workspaceKeySchema,
} from './task.js';
export { type Pull, workspaceKeyOf } from './workspace-store.js';
export { type Failure, failureName } from './failure-store.js';
export type { CopyStep } from './volume/copy.js';
export { type FileSink, Restoration } from './volume/restoration.js';
export type { Subject, SubjectOf } from './volume/subjects.js';
export type { CleaningMark, FileStatus } from './volume/volume.js';
export { recordText } from './writer.js';
export { sync } from './syncing.js';
export { findMountFaults } from './mount.js';
