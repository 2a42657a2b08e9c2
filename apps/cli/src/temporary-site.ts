import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WorkerService } from '#apps/worker/service';
import { JobQueue, PrivateRedis } from '#libs/jobs';
import { randomId } from '#libs/names';
import { type Closers, createLogger, type Settings } from '#libs/runtime';
import { Store } from '#libs/store';
import { Results, Submissions, Verifications } from '#libs/submissions';
import { tell } from './terminal/output.js';

/** A data directory, a Redis and a worker that last for one command and touch no real site. */
export async function openTemporarySite(
  closers: Closers,
  settings: Settings,
  options: { mostJobs: number; hidden: string[] },
): Promise<{
  store: Store;
  submissions: Submissions;
  results: Results;
  verifications: Verifications;
}> {
  const data = await mkdtemp(join(tmpdir(), 'epm-judge-'));
  closers.add(() => rm(data, { recursive: true, force: true }));
  const store = await Store.open(data);
  const redis = await PrivateRedis.start();
  closers.add(() => redis.stop());

  // Results say all that the log would, unless the log is asked for.
  const logger = createLogger(
    'judge',
    process.env.EPM_LOG_LEVEL ? settings.EPM_LOG_LEVEL : 'silent',
  );
  const queue = await JobQueue.connect(redis.url, store.siteId, logger);
  closers.add(() => queue.close());
  const worker = await WorkerService.start(randomId(), queue, {
    settings: { ...settings, EPM_DATA: data, EPM_REDIS_URL: redis.url },
    store,
    logger,
    slots: (cores) => Math.min(cores, options.mostJobs),
    drainMs: 0,
    hidden: [settings.EPM_DATA, ...options.hidden],
    report: tell,
  });
  closers.add(() => worker.close());
  worker.setTaking(true);
  const submissions = new Submissions(store, queue, logger, {
    EPM_SUBMIT_RATE: 0,
    EPM_MAX_BACKLOG: 0,
  });
  return {
    store,
    submissions,
    results: new Results(store, queue),
    verifications: new Verifications(store, queue, submissions.intake),
  };
}
