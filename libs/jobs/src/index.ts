export { refuseIfBusy } from './backlog.js';
export {
  Fleet,
  HEARTBEAT_MS,
  type WorkerReport,
  workerReportSchema,
  type WorkerStatus,
} from './fleet.js';
export { type Period, PERIOD_MS, PERIODS_KEPT, WAIT_BOUNDS_MS } from './queue-history.js';
export type { RunningJob } from './running-jobs.js';
export type { Waiting } from './waiting-line.js';
export { type JobContext, type Progress, progressSchema } from './contract.js';
export { JobConsumer, type JobHandlers } from './job-consumer.js';
export { JobEvents } from './job-events.js';
export { JobQueue } from './job-queue.js';
export { Leases } from './leases.js';
export { type Locking, Locks, NO_LOCKS } from './locks.js';
export { PrivateRedis } from './private-redis.js';
export { RateLimit } from './rate-limit.js';
export { probeRedis, type SharedState } from './redis.js';
export {
  announceSite,
  listSites,
  proveVolume,
  type SiteNotice,
  type VolumeProof,
} from './site-beacon.js';
export { slowWorkers } from './slow-workers.js';
export { Sweeper } from './sweeper.js';
export { isOutage, withAttempts } from './attempts.js';
export { type TerminalLine, TerminalLink } from './terminal-link.js';
export {
  TerminalConsumer,
  type TerminalJob,
  terminalJobSchema,
  TerminalQueue,
  terminalSlots,
} from './terminal-queue.js';
