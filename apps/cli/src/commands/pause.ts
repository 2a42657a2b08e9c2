import { EXIT } from '../exit-status.js';
import { reachSite } from '../operations/reach-site.js';
import { print } from '../terminal/output.js';

export async function pause(): Promise<number> {
  await (await reachSite()).setPaused(true);
  print('The queue is paused: jobs are accepted, and none starts until "epm resume".');
  return EXIT.success;
}

export async function resume(): Promise<number> {
  await (await reachSite()).setPaused(false);
  print('The queue runs again.');
  return EXIT.success;
}
