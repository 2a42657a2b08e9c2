import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeDesks } from '../support/desks.js';
import { PYTHON_SUM } from '../support/problems.js';

await describeDesks("a problem directory's files", (stage, desk) => {
  it('refuses a wrong name with the right one, and a faulty file with its cause', async () => {
    const own = await desk({ 'sum.py': PYTHON_SUM });
    for (const [name, content, cause] of [
      ['../x/Main.java', 'x', /Call it sum.java/],
      ['00-000-sum.sout.mk', '{}', /needs one of the extensions/],
      ['+altered+', 'x', /needs one of the extensions/],
      ['sum.py', '\0\0\0\0', /binary/],
      ['sum.optn', '{"stime": "x"}', /stime/],
      ['a-sum.run', '\nnone-sum.in', /line 2.*missing/],
    ]) {
      expect(await own.send(name, content)).toMatchObject({
        status: 400,
        detail: expect.stringMatching(cause),
      });
    }
    expect(await own.read('sum.py')).toBe(PYTHON_SUM);
  });

  it('refuses a test over 256 MiB as it streams, and keeps nothing of it', async () => {
    const own = await desk();
    const staged = () => readdir(join(stage.site.data, '+staging+'));
    const before = await staged();
    const mebibyte = Buffer.alloc(2 ** 20, '1\n');
    async function* body() {
      for (let sent = 0; sent < 256; sent++) yield mebibyte;
      yield Buffer.from('1');
    }
    expect(await own.send('big-sum.in', body())).toMatchObject({
      status: 413,
      detail: expect.stringContaining('256 MiB'),
    });
    expect([await own.read('big-sum.in'), await staged()]).toEqual([404, before]);
  });

  it('holds an account to its quota, for uploads and for what is made', async () => {
    const { url } = await stage.site.startGateway({ EPM_QUOTA_MB: '1' });
    const own = await desk(
      { 'flood-sum.py': 'print("x" * 2_000_000)', 'a-sum.in': '1\n'.repeat(200_000) },
      { url },
    );
    expect(await own.send('b-sum.in', '2\n'.repeat(200_000))).toMatchObject({
      status: 413,
      detail: expect.stringContaining('quota of 1 MB'),
    });
    expect((await own.make('flood-sum.out')).text).toContain('over its disk quota');
    await own.act('file/a-sum.in/delete');
    await own.upload({ 'b-sum.in': '2\n'.repeat(200_000) });
  });

  it('shows a large file in pages that cut no character', async () => {
    const own = await desk({ 'big-sum.in': `x${'é'.repeat(600_000)}` });
    const pages = await Promise.all(
      [1, 2, 99].map((page) => own.visitor.open(`${own.path}/view/big-sum.in?page=${page}`)),
    );
    expect(pages.map(({ text }) => /Page (\d+ of \d+)/.exec(text)[1])).toEqual([
      '1 of 19',
      '2 of 19',
      '19 of 19',
    ]);
    expect(pages.map(({ text }) => text).join()).not.toContain('\ufffd');
  });

  it('says at once that a site whose worker has one slot runs no terminal', async () => {
    const { visitor, path } = await desk({ 'sum.py': 'pass' });
    await visitor.open(`${path}/terminal`);
    expect(await visitor.call(`${path}/terminal/start`, { program: 'sum.py' })).toMatchObject({
      status: 400,
      detail: expect.stringContaining('a worker with two slots'),
    });
  });
});
