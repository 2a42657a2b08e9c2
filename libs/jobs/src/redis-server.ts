import { HostFault } from '#libs/errors';

/** BullMQ needs streams and BZPOPMIN. Nothing that we send ourselves is newer. */
const OLDEST_MAJOR = 5;

export interface RedisServer {
  name: 'Redis' | 'Valkey';
  version: string;
  warning: string | null;
}

/** Reads the reply to INFO, since hosted servers forbid CONFIG. Throws for a server that is too old. */
export function describeServer(info: string): RedisServer {
  const field = (name: string): string | undefined =>
    new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  // Valkey's redis_version stays at the release that it was forked from.
  const valkey = field('valkey_version');
  const version = valkey ?? field('redis_version') ?? 'unknown';
  if (Number.parseInt(version) < OLDEST_MAJOR) {
    throw new HostFault(
      `Redis ${version} is too old for the queue. Use Redis ${OLDEST_MAJOR} or later, or Valkey.`,
    );
  }
  const policy = field('maxmemory_policy') ?? 'noeviction';
  const warning =
    policy === 'noeviction'
      ? null
      : `Redis's maxmemory-policy is ${policy}, so it may drop locks and parts of the queue. Set it to noeviction.`;
  return { name: valkey ? 'Valkey' : 'Redis', version, warning };
}
