import { Mutex } from 'redis-semaphore';
import type { SharedState } from './redis.js';

/** Orders edits across gateways. Redis can forget a lock, so nothing that must happen once rests on one. */
export class Locks {
  constructor(private readonly shared: SharedState) {}

  async hold<T>(name: string, work: () => Promise<T>): Promise<T> {
    const mutex = new Mutex(this.shared.redis, `${this.shared.prefix}:${name}`, {
      lockTimeout: 30_000,
      acquireTimeout: 35_000,
      // A refresh that fails would throw where nobody can catch it; no edit needs one.
      refreshInterval: 0,
    });
    await mutex.acquire();
    try {
      return await work();
    } finally {
      await mutex.release().catch(() => undefined);
    }
  }
}

export type Locking = Pick<Locks, 'hold'>;

/** For an operator's command, which works on the data directory with no Redis. */
export const NO_LOCKS: Locking = { hold: (_name, work) => work() };
