import { mapAtMost, memoryOf } from '../host.js';
import { sumInPython, sumProblem } from '../problems.js';
import { Site } from '../site.js';
import { median, range } from '../statistics.js';

const SUM = sumProblem('sum', 1);
const JOBS = 10_000;
const ACCOUNTS = 50;
const STAGES = 10;

/**
 * One worker's resident memory through many small jobs, as the median in each tenth of them.
 * A new heap grows for a while whatever happens, so `growth` is the last tenth over the fifth.
 */
export async function workerMemory({ workshop, sized, progress }) {
  const site = await Site.create(workshop);
  const accounts = await site.addAccounts(ACCOUNTS);
  await site.addProblem(SUM);
  await site.start();
  const [worker] = site.workers;
  const jobsAStage = sized(JOBS / STAGES);

  const startMb = memoryOf(worker).now;
  const samples = [];
  for (const stage of range(STAGES)) {
    const readings = await mapAtMost(3 * site.slots, range(jobsAStage), async (index) => {
      const isWrong = index % 5 === 4;
      await site.client.judge([sumInPython(SUM, accounts[index % ACCOUNTS], { isWrong })]);
      return memoryOf(worker).now;
    });
    samples.push(median(readings));
    progress(`after ${(stage + 1) * jobsAStage} jobs`, samples.at(-1), 'MB');
  }
  const [halfwayMb, endMb] = [samples[STAGES / 2 - 1], samples.at(-1)];
  const growth = endMb / halfwayMb;
  return {
    workerMemory: { jobs: STAGES * jobsAStage, startMb, halfwayMb, endMb, growth, samples },
  };
}
