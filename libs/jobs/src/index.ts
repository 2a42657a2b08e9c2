export { type Progress, progressSchema } from './contract.js';
export { JobConsumer, type JobContext, type JobHandlers } from './job-consumer.js';
export { JobEvents } from './job-events.js';
export { JobQueue } from './job-queue.js';
export { Leases } from './leases.js';
export { type Locking, Locks, NO_LOCKS } from './locks.js';
export { PrivateRedis } from './private-redis.js';
export { RateLimit } from './rate-limit.js';
export { probeRedis, type SharedState } from './redis.js';
export { Sweeper } from './sweeper.js';
export { withAttempts } from './attempts.js';
export { type TerminalLine, TerminalLink } from './terminal-link.js';
export {
  consumeTerminals,
  type TerminalJob,
  terminalJobSchema,
  TerminalQueue,
} from './terminal-queue.js';
