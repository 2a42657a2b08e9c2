import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { Store } from '#libs/store';
import { Cleaner } from '#libs/upkeep';
import { describeIn, directoryOf } from '../support/environment.js';
import { epm, eventually } from '../support/epm.js';
import { PYTHON_SUM } from '../support/problems.js';
import { Site } from '../support/site.js';
import { Desk } from '../support/desk.js';
import { push, SUM_FILES, teacherOf, write } from '../support/staff.js';
import { Visitor } from '../support/visitor.js';
import { DAY_MS } from './stocked-site.js';

async function run(data, ...args) {
  const { status, stdout, stderr } = await epm([...args, '--json'], { env: { EPM_DATA: data } });
  return { status, stderr, ...(stdout && JSON.parse(stdout)) };
}

it('starts no site where there is none', async () => {
  const directory = await directoryOf();
  const data = join(directory, 'absent');
  const ended = await Promise.all(
    [['fsck', '--repair'], ['clean'], ['backup', directory]].map((args) => run(data, ...args)),
  );
  for (const end of ended)
    expect(end).toEqual({ status: 2, stderr: expect.stringContaining('holds no site') });
  expect(existsSync(data)).toBe(false);
});

await describeIn('bubblewrap', 'a live site', (sandbox) => {
  let site;
  afterAll(() => site?.close());

  it('is checked and backed up amid submits and pushes, then restored, judged and cleaned', async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    await site.startMail();
    const [gateway, worker] = await Promise.all([site.startGateway(), site.startWorker()]);
    const teacher = await teacherOf(site, 'course');
    await write(teacher, 'sum', SUM_FILES);
    await push(teacher, 'sum', { project: 'course' });
    const { token } = teacher;

    const acknowledged = [];
    async function submit() {
      const verdict = acknowledged.length % 3 === 2 ? 'WA' : 'AC';
      const id = await site.submit(token, 'sum.py', verdict === 'AC' ? PYTHON_SUM : 'print(0)\n');
      acknowledged.push({ id, verdict });
    }
    let [isBusy, pushes] = [true, 0];
    async function stream() {
      while (isBusy) {
        await submit();
        await new Desk(teacher, 'sum@course').upload({ 'sum.md': `# Sums ${++pushes}\n` });
        await push(teacher, 'sum@course');
        await submit();
      }
    }
    await submit();
    await site.result(token, acknowledged[0].id);
    const streaming = stream();
    expect(await run(site.data, 'fsck')).toMatchObject({ status: 0, faults: [] });
    const promised = [...acknowledged];
    const made = await run(site.data, 'backup', await directoryOf());
    isBusy = false;
    await streaming;
    expect(made).toMatchObject({ status: 0, omitted: [] });
    expect(acknowledged.length).toBeGreaterThan(promised.length);
    await Promise.all([gateway.stop(), worker.stop('SIGKILL')]);

    // The same Redis, which still holds the old site's queue.
    const data = join(await directoryOf(), 'restored');
    expect(await run(data, 'restore', made.file)).toMatchObject({ status: 0, faults: [] });
    Object.assign(site, { data, url: undefined, store: await Store.open(data) }).env.EPM_DATA =
      data;
    const checked = await run(data, 'fsck');
    expect(checked).toMatchObject({ status: 0, ok: true, checked: { repositories: 1 } });
    expect(checked.checked.versions).toBeGreaterThan(1);
    await Promise.all([site.startGateway(), site.startWorker()]);
    for (const { id, verdict } of promised)
      expect(await site.result(token, id)).toMatchObject({ verdict });
    await eventually(async () => expect(await site.store.jobs.names()).toEqual([]));

    expect(await run(data, 'clean')).toMatchObject({ status: 0, outputs: 0 });
    const cleaner = new Cleaner(site.store, { keepOutputDays: 30, now: Date.now() + 31 * DAY_MS });
    expect((await cleaner.cleanAll()).outputs).toBeGreaterThan(0);
    const visitor = await Visitor.of(site, teacher.uid);
    const pages = [];
    for (const { id } of acknowledged.slice(0, 3))
      pages.push(await visitor.open(`/problems/course/sum?attempt=${id}`));
    expect(pages.map(({ status }) => status)).toEqual([200, 200, 200]);

    const [{ id }] = promised;
    await rm(site.pathOf(teacher.uid, id, '1'), { recursive: true });
    expect(await run(data, 'fsck')).toMatchObject({
      status: 1,
      faults: [{ path: expect.stringContaining(id) }],
    });
    expect(await run(data, 'fsck', '--repair')).toMatchObject({ status: 0, faults: [] });
    expect(await site.result(token, id)).toMatchObject({ verdict: 'AC' });
  });
});
