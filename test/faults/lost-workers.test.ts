import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Fleet } from '#libs/jobs';
import { describeIn } from '../support/environment.js';
import { eventually } from '../support/epm.js';
import { descendantsOf, isAlive } from '../support/processes.js';
import { openSite, SLOW } from './open-site.js';

/** Waits until the worker runs the tests of `count` submissions, and returns their IDs. */
function runBy(queue, { child }, count) {
  return eventually(async () => {
    const { id } = (await new Fleet(queue).list()).find(({ pid }) => pid === child.pid);
    const jobs = (await queue.running.list()).filter(
      ({ worker, stage }) => worker === id && stage === 'run',
    );
    expect(jobs).toHaveLength(count);
    return jobs.map(({ job }) => job.submission.id);
  });
}

// Side by side, since each spends its time waiting for three locks to lapse.
await describeIn('bubblewrap', 'a job whose workers fall silent', () => {
  it.concurrent(
    'ends as a Judge Error after three deaths, unlike its neighbour, and can be retried',
    async (context) => {
      const { site, token, queue, control } = await openSite(context);
      const ids = [
        await site.submit(token, 'sum.c', SLOW),
        await site.submit(token, 'sum.c', SLOW),
      ];
      let guilty;
      // On their last chance the two run one at a time, so the third death is of one alone.
      for (const together of [2, 2, 1]) {
        const worker = await site.startWorker({}, 2);
        [guilty] = await runBy(queue, worker, together);
        const sandboxes = descendantsOf(worker.child.pid);
        await worker.stop('SIGKILL');
        expect(sandboxes).not.toEqual([]);
        await eventually(() => expect(sandboxes.filter(isAlive)).toEqual([]));
      }

      await site.startWorker({}, 2);
      const cause = '3 workers died while they ran this job.';
      expect(await site.result(token, guilty)).toMatchObject({ verdict: 'JE', message: cause });
      const neighbour = ids.find((id) => id !== guilty);
      expect(await site.result(token, neighbour)).toMatchObject({ verdict: 'AC' });
      const { newest } = await control.failures(10);
      expect(newest).toMatchObject([{ cause, job: { submission: { id: guilty } } }]);

      expect(await control.retry(newest[0].name, 'retry')).toBe(true);
      expect(await site.result(token, guilty)).toMatchObject({ verdict: 'AC' });
      expect(await readdir(site.pathOf('ada', guilty))).toEqual(expect.arrayContaining(['1', '2']));
      expect(await control.failures(10)).toEqual({ total: 0, newest: [] });
    },
  );

  it.concurrent('is not blamed for workers that only froze and came back', async (context) => {
    const { site, token, queue } = await openSite(context);
    const id = await site.submit(token, 'sum.c', SLOW);
    const frozen = [];
    while (frozen.length < 3) {
      const worker = await site.startWorker();
      await runBy(queue, worker, 1);
      worker.child.kill('SIGSTOP');
      frozen.push(worker);
    }

    for (const { child } of frozen.slice(0, 2)) child.kill('SIGCONT');
    await eventually(async () =>
      expect((await site.store.jobs.find(`${id}-1`)).lostWorkers).toHaveLength(3),
    );
    const result = await site.result(token, id);
    expect(result).toMatchObject({ verdict: 'AC' });

    // The last wakes to find its job done, and must leave it so.
    frozen[2].child.kill('SIGCONT');
    await Promise.all(frozen.map((worker) => worker.stop()));
    expect(await site.view(token, id)).toEqual(result);
    expect(await site.store.jobs.names()).toEqual([]);
    expect(await readdir(join(site.data, '+staging+'))).toEqual([]);
  });
});
