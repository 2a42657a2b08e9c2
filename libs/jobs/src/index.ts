export { type Progress, progressSchema } from './contract.js';
export { JobConsumer, type JobContext, type JobHandlers } from './job-consumer.js';
export { JobQueue } from './job-queue.js';
export { PrivateRedis } from './private-redis.js';
export { RateLimit } from './rate-limit.js';
export { probeRedis } from './redis.js';
export { Sweeper } from './sweeper.js';
