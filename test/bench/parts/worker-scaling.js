import { sumInPython, sumProblem } from '../problems.js';
import { Site } from '../site.js';
import { interleave, pair } from '../statistics.js';

const SUM = sumProblem('sum', 1);
const WORKERS = 8;
const JOBS_A_WORKER = 10;
const SLEEP_SECONDS = 1;

/** Returns a function that judges a sleeping solution from each account, in seconds. */
async function openSite(workshop, workers, jobs) {
  const site = await Site.create(workshop);
  const accounts = await site.addAccounts(jobs);
  await site.addProblem(SUM);
  await site.start({ workers, slots: 1 });
  const judge = async (senders, sleepSeconds) => {
    const entries = senders.map((account) => sumInPython(SUM, account, { sleepSeconds }));
    return (await site.client.judge(entries)).ms / 1000;
  };
  await judge(accounts.slice(0, 2 * workers), SLEEP_SECONDS / 2);
  return () => judge(accounts, SLEEP_SECONDS);
}

/** Two sites, whose workers have one slot each, take the same number of jobs in turn. */
export async function workerScaling({ workshop, repeats, sized, progress }) {
  const jobs = WORKERS * sized(JOBS_A_WORKER);
  const sides = {
    eight: await openSite(workshop, WORKERS, jobs),
    one: await openSite(workshop, 1, jobs),
  };
  const { eight, one } = await interleave(repeats, sides, (what, s) => progress(what, s, 's'));
  const eighths = one.map((seconds) => seconds / WORKERS);
  return { workerScaling: { ...pair('s', eight, eighths), jobs, sleepSeconds: SLEEP_SECONDS } };
}
