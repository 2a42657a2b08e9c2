import { once } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import { HostFault } from '#libs/errors';
import type { Logger } from '#libs/runtime';
import { describeRedisError, tlsOptionsOf } from './redis-address.js';
import { describeServer, type RedisServer } from './redis-server.js';

const COMMAND_TIMEOUT_MS = 2000;
/** Longer than BullMQ's longest blocking wait, which is 10 s. */
const SILENCE_MS = 15_000;

/** Redis, and the start of this site's keys in it. */
export interface SharedState {
  readonly redis: Redis;
  readonly prefix: string;
}

export function openRedis(url: string, options: RedisOptions): Redis {
  const all = {
    retryStrategy: (tries: number) => Math.min(tries * 100, 1000),
    // A host that vanished closes nothing, and the kernel would go on resending for 15 minutes.
    socketTimeout: SILENCE_MS,
    // After a failover the old primary keeps its clients, while its address leads to the new one.
    reconnectOnError: (error: Error) => error.message.includes('READONLY'),
    // BullMQ reads this from each connection. Its own checks would write to the console.
    // It then keeps to the commands of Redis 5.
    skipVersionCheck: true,
    ...options,
  };
  const redis = url.startsWith('unix://')
    ? new Redis({ ...all, path: url.slice('unix://'.length) })
    : new Redis(url, { ...all, ...tlsOptionsOf(url) });
  return redis.on('error', () => undefined);
}

/**
 * A connection whose commands fail at once while Redis is away, so that no request waits for it.
 * It is returned after the first try, connected or not, and reconnects by itself.
 * It rejects only if that try finds a server that is too old.
 */
export async function connectRedis(url: string, logger: Logger): Promise<Redis> {
  const redis = openRedis(url, {
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: COMMAND_TIMEOUT_MS,
  });
  // Each cause once: a Redis that was away may come back with another password.
  const reported = new Set<string>();
  redis.on('error', (error: Error) => {
    const cause = describeRedisError(error);
    if (!reported.has(cause)) logger.warn(`Redis does not answer; jobs wait on disk: ${cause}`);
    reported.add(cause);
  });
  let inspection: Promise<HostFault | null> | undefined;
  redis.on('ready', () => {
    if (reported.size > 0) logger.info('Redis answers again');
    reported.clear();
    inspection = inspect(redis, logger);
  });
  await once(redis, 'ready', { signal: AbortSignal.timeout(COMMAND_TIMEOUT_MS) }).catch(
    () => undefined,
  );
  const fault = await inspection;
  if (!fault) return redis;
  redis.disconnect();
  throw fault;
}

/** Logs what is wrong with the server, and returns a fault that makes it useless. */
async function inspect(redis: Redis, logger: Logger): Promise<HostFault | null> {
  try {
    const { warning } = describeServer(await redis.info());
    if (warning) logger.warn(warning);
    return null;
  } catch (error) {
    if (!(error instanceof HostFault)) return null;
    logger.error(error.message);
    return error;
  }
}

/** Rejects with the reason why the server cannot be used. */
export async function probeRedis(url: string): Promise<RedisServer> {
  const redis = openRedis(url, { retryStrategy: () => null });
  try {
    await once(redis, 'ready', { signal: AbortSignal.timeout(COMMAND_TIMEOUT_MS) });
    return describeServer(await redis.info());
  } catch (cause) {
    if (cause instanceof HostFault) throw cause;
    throw new Error(describeRedisError(cause as Error), { cause });
  } finally {
    redis.disconnect();
  }
}
