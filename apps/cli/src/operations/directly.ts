import { OPERATOR } from '#libs/accounts';
import { JobQueue, Locks } from '#libs/jobs';
import { AuditLog, Monitor, QueueControl } from '#libs/operations';
import { createLogger } from '#libs/runtime';
import { Store } from '#libs/store';
import type { SiteControl } from './site-control.js';

/** As the operator. The connection lasts as long as the command. */
export async function directly(data: string, redisUrl: string): Promise<SiteControl> {
  const store = await Store.open(data);
  const queue = await JobQueue.connect(redisUrl, store.siteId, createLogger('cli', 'silent'));
  const monitor = new Monitor(store, queue);
  const control = new QueueControl(store, queue, monitor, new AuditLog(store, new Locks(queue)));
  return {
    status: () => monitor.status(OPERATOR),
    setPaused: (isPaused) => control.setPaused(OPERATOR, isPaused),
    setDraining: (worker, drains) => control.setDraining(OPERATOR, worker, drains),
  };
}
