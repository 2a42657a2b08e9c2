import { setTimeout as sleep } from 'node:timers/promises';
import { HostFault } from '#libs/errors';
import type { SubmissionView } from '#libs/submissions';
import { showStatus } from './terminal/output.js';
import { describeProgress } from './terminal/result.js';

const FIRST_POLL_MS = 20;

/** Polls ever less often, and shows the submission's progress meanwhile. */
export async function awaitResult(
  name: string,
  read: () => Promise<SubmissionView>,
  options: { slowestPollMs: number; signal?: AbortSignal },
): Promise<Extract<SubmissionView, { state: 'done' }>> {
  for (let delay = FIRST_POLL_MS; ; delay = Math.min(delay * 1.2, options.slowestPollMs)) {
    const view = await read();
    if (view.state === 'done') return view;
    if (view.state === 'cancelled') throw new HostFault(`The submission of ${name} was cancelled.`);
    showStatus(describeProgress(name, view));
    await sleep(delay, undefined, { signal: options.signal });
  }
}
