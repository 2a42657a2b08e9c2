import { setTimeout as sleep } from 'node:timers/promises';
import { startWorker } from '#apps/worker';
import { HostFault } from '#libs/errors';
import { createLogger, requireRedisUrl, stopRequested } from '#libs/runtime';
import { Store } from '#libs/store';
import { EXIT } from '../exit-status.js';
import { type SandboxFlag, settingsWith } from '../settings.js';
import { tell } from '../terminal/output.js';

/** A gateway that starts at the same time may be about to make the site. */
const SITE_WAIT_MS = 10_000;

/** A worker never starts a site: an empty directory means that the data volume is not mounted. */
async function openExistingSite(root: string): Promise<Store> {
  for (const deadline = Date.now() + SITE_WAIT_MS; Date.now() < deadline;) {
    if (await Store.holdsSite(root)) return Store.open(root);
    await sleep(200);
  }
  throw new HostFault(
    `${root} holds no EPM site. Mount the gateway's data directory, and name it in EPM_DATA.`,
  );
}

export async function worker(flags: SandboxFlag & { slots?: number }): Promise<number> {
  const settings = settingsWith(flags);
  requireRedisUrl(settings);
  const running = await startWorker({
    settings,
    store: await openExistingSite(settings.EPM_DATA),
    logger: createLogger('worker', settings.EPM_LOG_LEVEL),
    slots: (cores) => flags.slots ?? cores,
    drainMs: settings.EPM_DRAIN_SECONDS * 1000,
    engineWaitMs: settings.EPM_ENGINE_WAIT_SECONDS * 1000,
    // `epm serve` shows plain lines at once, and holds the log back.
    report: process.connected ? tell : undefined,
  });
  const stopped = stopRequested();
  if (process.connected) process.send?.(running.summary);
  await stopped;
  await running.close();
  return EXIT.success;
}
