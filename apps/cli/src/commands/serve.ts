import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { startGateway } from '#apps/gateway';
import { OPERATOR } from '#libs/accounts';
import { PrivateRedis } from '#libs/jobs';
import { parseName } from '#libs/names';
import { Publisher, readEpmProblem } from '#libs/projects';
import { createLogger, stopRequested, withClosers } from '#libs/runtime';
import { PACKAGE_ROOT } from '#libs/sandbox';
import { Store } from '#libs/store';
import { EXIT } from '../exit-status.js';
import { HeldLog } from '../held-log.js';
import { ServeClaim } from '../serve-claim.js';
import { type SandboxFlag, settingsWith } from '../settings.js';
import { setupInvitation } from '../setup-invitation.js';
import { print } from '../terminal/output.js';
import { WorkerProcess } from '../worker-process.js';

/** Adds only the missing ones: the site may have changed, closed or removed the others. */
async function loadExamples(store: Store): Promise<void> {
  const project = parseName('examples', 'a project');
  const examples = join(PACKAGE_ROOT, 'setup', 'examples');
  for (const entry of await readdir(examples, { withFileTypes: true })) {
    if (!entry.isDirectory()) continue;
    const version = await readEpmProblem(join(examples, entry.name));
    const key = { project, problem: parseName(version.name, 'a problem') };
    if ((await store.problems.latest(key)) || (await store.problems.removal(key))) continue;
    await new Publisher(store).publish(OPERATOR, key, version, {
      action: 'import',
      isPublic: true,
    });
  }
}

export function serve(
  flags: SandboxFlag & { slots?: number; examples?: boolean },
): Promise<number> {
  return withClosers(async (closers) => {
    const stopped = stopRequested();
    const settings = settingsWith(flags);
    // A line for each request would scroll the address and the confirmation numbers away.
    if (process.stderr.isTTY && !process.env.EPM_LOG_LEVEL) settings.EPM_LOG_LEVEL = 'warn';
    const log = new HeldLog();
    closers.add(() => log.release());
    const logger = createLogger('gateway', settings.EPM_LOG_LEVEL, log);
    const store = await Store.open(settings.EPM_DATA);
    const claim = await ServeClaim.take(settings.EPM_DATA, store.siteId);
    closers.add(() => claim.release());
    if (flags.examples) await loadExamples(store);
    if (!settings.EPM_REDIS_URL) {
      const redis = await PrivateRedis.start();
      closers.add(() => redis.stop());
      settings.EPM_REDIS_URL = redis.url;
    }

    const { EPM_DATA, EPM_REDIS_URL, EPM_SANDBOX, EPM_LOG_LEVEL } = settings;
    const gateway = await startGateway(settings, store, logger);
    closers.add(() => gateway.close());
    claim.url = gateway.url;
    const worker = new WorkerProcess(
      flags.slots ? ['--slots', String(flags.slots)] : [],
      { ...process.env, EPM_DATA, EPM_REDIS_URL, EPM_SANDBOX, EPM_LOG_LEVEL },
      logger,
      log,
    );
    closers.add(() => worker.stop());
    const summary = await Promise.race([worker.start(), stopped]);
    if (summary) {
      print(`\nEPM is running at ${gateway.url}\n  Sandbox  ${summary}\n  Data     ${EPM_DATA}`);
      if (gateway.setupUrl) print(setupInvitation(gateway.setupUrl));
      print('Press Ctrl-C to stop.\n');
      log.release();
      // `npm start` goes on with what a first verdict does not need.
      if (process.connected) process.send?.('running');
    }
    await stopped;
    return EXIT.success;
  });
}
