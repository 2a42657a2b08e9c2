import { once } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from '#libs/runtime';

const COMMAND_TIMEOUT_MS = 2000;

/** Redis, and the start of this site's keys in it. */
export interface SharedState {
  readonly redis: Redis;
  readonly prefix: string;
}

export function openRedis(url: string, options: RedisOptions): Redis {
  const all = { retryStrategy: (tries: number) => Math.min(tries * 100, 1000), ...options };
  const redis = url.startsWith('unix://')
    ? new Redis({ ...all, path: url.slice('unix://'.length) })
    : new Redis(url, all);
  return redis.on('error', () => undefined);
}

/**
 * A connection whose commands fail at once while Redis is away, so that no request waits for it.
 * It is returned after the first try, connected or not, and reconnects by itself.
 */
export async function connectRedis(url: string, logger: Logger): Promise<Redis> {
  const redis = openRedis(url, {
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: COMMAND_TIMEOUT_MS,
  });
  let reported = false;
  redis.on('error', (error: Error) => {
    if (!reported) logger.warn(`Redis does not answer; jobs wait on disk: ${describe(error)}`);
    reported = true;
  });
  redis.on('ready', () => {
    if (reported) logger.info('Redis answers again');
    reported = false;
  });
  await once(redis, 'ready', { signal: AbortSignal.timeout(COMMAND_TIMEOUT_MS) }).catch(
    () => undefined,
  );
  return redis;
}

/** Resolves to the server's version, or rejects with the reason why it cannot be used. */
export async function probeRedis(url: string): Promise<string> {
  const redis = openRedis(url, { retryStrategy: () => null });
  try {
    await once(redis, 'ready', { signal: AbortSignal.timeout(COMMAND_TIMEOUT_MS) });
    return /redis_version:(\S+)/.exec(await redis.info('server'))?.[1] ?? 'of an unknown version';
  } catch (cause) {
    throw new Error(describe(cause as Error), { cause });
  } finally {
    redis.disconnect();
  }
}

function describe(error: Error): string {
  if (error.name === 'AbortError') return 'it gave no answer in time';
  return error instanceof AggregateError ? describe(error.errors[0] as Error) : error.message;
}
