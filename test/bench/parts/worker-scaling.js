import { until } from '../../support/waiting.js';
import { sleeperInC, sumProblem } from '../problems.js';
import { Site } from '../site.js';
import { interleave, pair } from '../statistics.js';

const SUM = sumProblem('sum', 1);
const WORKERS = 8;
const JOBS_A_WORKER = 10;
const SLEEP_MS = 2000;
/** A new Node process spends twice the CPU time on its first jobs. */
const WARM_UPS_A_WORKER = 15;
const WARM_UP_SLEEP_MS = 10;

/** Seconds from opening a paused queue, which holds all the jobs, until the last result. */
async function drain({ client, queue }, entries) {
  await queue.setPaused(true);
  const open = async () => {
    const isFull = async () => (await queue.queue.getPrioritizedCount()) === entries.length;
    await until('every job waits', isFull);
    const openedMs = performance.now() - start;
    await queue.setPaused(false);
    return openedMs;
  };
  const start = performance.now();
  const [{ ms }, openedMs] = await Promise.all([client.judge(entries), open()]);
  return (ms - openedMs) / 1000;
}

/** Returns a function that times a sleeping solution from each account. */
async function openSite(workshop, workers, jobs) {
  const site = await Site.create(workshop);
  const accounts = await site.addAccounts(jobs);
  await site.addProblem(SUM);
  await site.start({ workers, slots: 1 });
  const entries = (senders, ms) => senders.map((account) => sleeperInC(SUM, account, ms));
  await site.client.judge(entries(accounts.slice(0, 1), SLEEP_MS));
  for (let round = 0; round < WARM_UPS_A_WORKER; round++)
    await site.client.judge(entries(accounts.slice(0, workers), WARM_UP_SLEEP_MS));
  return () => drain(site, entries(accounts, SLEEP_MS));
}

/**
 * Two sites, whose workers have one slot each, take the same number of jobs in turn. All have one
 * source, compiled beforehand: eight compilers would measure this host's cores, and not the queue.
 */
export async function workerScaling({ workshop, repeats, sized, progress }) {
  const jobs = WORKERS * sized(JOBS_A_WORKER);
  const sides = {
    eight: await openSite(workshop, WORKERS, jobs),
    one: await openSite(workshop, 1, jobs),
  };
  const { eight, one } = await interleave(repeats, sides, (what, s) => progress(what, s, 's'));
  const eighths = one.map((seconds) => seconds / WORKERS);
  return { workerScaling: { ...pair('s', eight, eighths), jobs, sleepSeconds: SLEEP_MS / 1000 } };
}
