import { readdir } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { describeIn } from '../support/environment.js';
import { cSum, PYTHON_SUM } from '../support/problems.js';
import { openSite } from './open-site.js';

await describeIn('bubblewrap', 'shedding work', () => {
  it('cancels a waiting and a running submit, and gives their slot to the next', async (context) => {
    // The wall limit outlasts the test, so only a cancel can free the slot.
    const files = { 'sum.optn': '{"stime": "60"}' };
    const { site, token, control } = await openSite(context, { files });
    await site.startWorker();
    const submitEndless = () => site.submit(token, 'sum.c', cSum({ first: 'pause();' }));
    const running = await submitEndless();
    await site.until(token, running, { state: 'running', progress: { stage: 'testing' } });
    const waiting = await submitEndless();
    const next = await site.submit(token, 'sum.py', PYTHON_SUM);
    expect(await site.view(token, waiting)).toMatchObject({ state: 'queued', place: 1 });

    await control.cancel(`${waiting}-1`);
    expect(await site.view(token, next)).toMatchObject({ state: 'queued', place: 1 });
    await control.cancel(`${running}-1`);
    expect(await site.result(token, next)).toMatchObject({ verdict: 'AC' });
    for (const id of [waiting, running]) {
      expect(await site.view(token, id)).toMatchObject({ state: 'cancelled' });
      await expect(control.cancel(`${id}-1`)).rejects.toThrow('has ended already');
    }
  });

  it('says when to retry past the backlog, and stores nothing until then', async (context) => {
    const { site, token } = await openSite(context, { env: { EPM_MAX_BACKLOG: '2' } });
    const submit = (key) => site.submit(token, 'sum.py', PYTHON_SUM, { key });
    const ids = [await submit('first'), await submit('second')];
    const stored = async () =>
      (await readdir(site.data, { recursive: true })).filter((path) =>
        /^(jobs|solutions)\//.test(path),
      );
    const before = await stored();

    const response = await site.post(token, 'sum.py', PYTHON_SUM, { key: 'third' });
    const seconds = Number(response.headers.get('Retry-After'));
    expect(response.status).toBe(503);
    expect(seconds).toBeGreaterThan(0);
    expect((await response.json()).detail).toContain(`busy, retry in ${seconds} seconds`);
    expect(await stored()).toEqual(before);
    expect(await submit('first')).toBe(ids[0]);

    await site.startWorker();
    for (const id of ids) await site.result(token, id);
    expect(await site.result(token, await submit('third'))).toMatchObject({ verdict: 'AC' });
  });
});
