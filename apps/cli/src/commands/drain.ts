import { setTimeout as sleep } from 'node:timers/promises';
import { HostFault } from '#libs/errors';
import { printable } from '#libs/text';
import { EXIT } from '../exit-status.js';
import { reachSite } from '../operations/reach-site.js';
import type { SiteControl } from '../operations/site-control.js';
import { print, showStatus } from '../terminal/output.js';

/** Longer than a gateway shares a status, so that none seen here is from before the request. */
const POLL_MS = 2000;

/** Returns what became of the worker. Anything but what was asked for throws. */
async function awaitWorker(site: SiteControl, id: string, drains: boolean): Promise<string> {
  while (true) {
    const { queue, workers } = await site.status();
    const worker = workers.find((found) => found.id === id);
    if (!queue) throw new HostFault(`Redis does not answer, so the state of ${id} is not known.`);
    if (!worker && drains) return 'is gone';
    if (!worker || worker.state === 'lost') throw new HostFault(`${id} has stopped reporting.`);
    if (worker.drainAsked !== drains)
      throw new HostFault(`The request to ${id} has been withdrawn.`);
    const isIdle = ['drained', 'ailing'].includes(worker.state) && worker.jobs.length === 0;
    if (drains ? isIdle : worker.state === 'working') return drains ? 'is drained' : 'takes jobs';
    showStatus(`${id} is ${worker.state}; jobs under way: ${worker.jobs.length}`);
    await sleep(POLL_MS);
  }
}

export async function drain(
  worker: string,
  flags: { resume?: boolean; wait?: boolean },
): Promise<number> {
  const site = await reachSite();
  const drains = !flags.resume;
  const ids = await site.setDraining(worker, drains);
  for (const id of ids)
    print(
      printable(`${id} will ${drains ? 'finish its jobs, and take no more' : 'take jobs again'}.`),
    );
  if (!flags.wait) return EXIT.success;
  await sleep(POLL_MS);
  for (const id of ids) print(printable(`${id} ${await awaitWorker(site, id, drains)}.`));
  return EXIT.success;
}
