import { JobQueue } from '#libs/jobs';
import { createLogger } from '#libs/runtime';
import { JobControl } from '#libs/submissions';
import { cSum, sumProblem } from '../support/problems.js';
import { Site } from '../support/site.js';

export const SLOW = cSum({ first: 'sleep(1);' });
export const MID_RUN = { state: 'running', progress: { stage: 'testing', done: 1, total: 3 } };

/** A site with one user, one problem and a gateway, which closes when the test ends. */
export async function openSite({ onTestFinished }, { env = {}, files = {} } = {}) {
  const site = await Site.create({ EPM_SANDBOX: 'bubblewrap', ...env });
  onTestFinished(() => site.close());
  const logger = createLogger('test', 'silent');
  const queue = await JobQueue.connect(site.redis.url, site.store.siteId, logger);
  onTestFinished(() => queue.close());
  const token = await site.addUser('ada');
  await site.addProblem(await sumProblem(files));
  await site.startGateway();
  return { site, token, queue, control: new JobControl(site.store, queue) };
}
