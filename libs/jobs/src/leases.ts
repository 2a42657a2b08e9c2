import type { SharedState } from './redis.js';

const LEASE_MS = 8000;

/**
 * Keeps workers from doing the same long work at once. A lease lapses soon after its holder dies.
 * It only saves effort: while Redis is away, everyone gets one.
 */
export class Leases {
  constructor(private readonly shared: SharedState) {}

  /** False, and `work` is not done, where another holds the lease. */
  async tryHold(name: string, work: () => Promise<void>): Promise<boolean> {
    const { redis, prefix } = this.shared;
    const key = `${prefix}:lease:${name}`;
    if (!(await redis.set(key, '', 'PX', LEASE_MS, 'NX').catch(() => 'OK'))) return false;
    const renew = (): void => void redis.pexpire(key, LEASE_MS).catch(() => undefined);
    const renewal = setInterval(renew, LEASE_MS / 4);
    try {
      await work();
      return true;
    } finally {
      clearInterval(renewal);
      await redis.del(key).catch(() => undefined);
    }
  }
}
