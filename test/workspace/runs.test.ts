import { readdir } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { describeDesks, ECHO, TEST } from '../support/desks.js';
import { eventually } from '../support/epm.js';
import { cSum, HIDDEN_ANSWER, PYTHON_SUM, sumProblem } from '../support/problems.js';

await describeDesks('runs and jobs in a problem directory', (stage, desk) => {
  it("runs a .run file as Windows saved it, to the verdict that a submit gets, with the account's files first", async () => {
    await stage.site.addProblem(await sumProblem());
    const windows = (text) => iconv.encode(text, 'utf-16le', { addBOM: true });
    const copy = await desk(
      {
        '02-sum.in': windows('!!## x\r\n70000 1'),
        '02-sum.ftest': '\ufeff70001',
        'my-sum.run': windows('00-000-sum.in\r\n02-sum.in'),
      },
      { project: 'course' },
    );
    for (const [source, score] of [
      [cSum(), 'Completely Correct'],
      [cSum({ each: 'a = (short)a;' }), 'Incorrect Output'],
      [cSum({ first: 'abort();' }), 'Terminated by Abort'],
      ['broken', 'Compile Error'],
    ]) {
      await copy.upload({ 'sum.c': source });
      expect((await copy.run('my-sum.run')).text).toContain(`Score: ${score}`);
      expect(await copy.read('my-sum.rout')).toMatch(
        new RegExp(`^Run-File: my-sum.run\n.*\nScore: ${score}\n`, 's'),
      );
      const submitted = await copy.act('runs/submit', { source: 'sum.c' });
      const attempt = submitted.path.replace(/\?attempt=(\w+).*/, '/attempts/$1');
      await copy.visitor.open(`${attempt}/events`);
      expect((await copy.visitor.open(`${attempt}/rout`)).html).toContain(`Score: ${score}\n`);
    }

    await copy.upload({ 'sum.c': cSum(), '00-000-sum.ftest': '4\n' });
    expect((await copy.run('sample-sum.run')).text).toMatch(
      /00-000-sum.ftest stood in for the project's.*First-Failed-Test-Case: 00-000-sum/,
    );
    expect((await copy.visitor.open(`${copy.path}/runs`)).html.match(/\/job\//g)).toHaveLength(5);
    expect(await readdir(copy.directory)).toContain('+run+');
  });

  it("lets an account use the project's generator, and no program of its own have a hidden file", async () => {
    const generator =
      'import sys\nSECRET_SEED = 7\nif "crash" in sys.stdin.read(): SECRET_SEED / 0\nprint(SECRET_SEED, 1)';
    const problem = await sumProblem({
      '+sources+/generate-sum.py': generator,
      '+sources+/sum.py': `# SECRET\n${PYTHON_SUM}`,
      '+sources+/notes-sum.tex': 'SECRET',
    });
    await stage.site.addProblem(problem, { project: 'sealed' });
    const copy = await desk(
      { 'mine-sum.in': '', 'bad-sum.in': 'crash', 'echo-sum.py': ECHO },
      { project: 'sealed' },
    );
    const pages = [
      await copy.make('mine-sum.sin'),
      await copy.make('bad-sum.sin'),
      await copy.visitor.open(copy.path),
    ];
    expect(await copy.read('mine-sum.sin')).toBe('7 1\n');
    expect(await copy.read('00-000-sum.in')).toBe('1 2\n');

    for (const hidden of [
      '01-000-sum.in',
      '01-000-sum.ftest',
      'generate-sum.py',
      'sum.py',
      'submit-sum.run',
      '+manifest+',
    ]) {
      expect(await copy.read(hidden)).toBe(404);
      for (const choice of [{ input: hidden }, { program: hidden }]) {
        const refused = await copy.act('mk/echo-sum.out/save', { template: 'X->X.out', ...choice });
        expect(refused.text).toContain('There is no');
      }
    }
    for (const target of [
      '01-000-sum.sin',
      '00-000-sum.sout',
      'generate-sum.pyc',
      'generate-sum.out',
    ]) {
      expect((await copy.make(target)).id).toBeUndefined();
    }
    expect((await copy.send('my-sum.run', '01-000-sum.in\n')).detail).toContain('is missing');
    await copy.upload({
      'sum.tex': '\\documentclass{article}\\begin{document}\n\\input{notes-sum.tex}\\end{document}',
    });
    pages.push(await copy.make('sum.pdf'));
    expect(pages.at(-1).text).toMatch(/sum.pdf was not made.*notes-sum.tex/);
    expect(pages.map(({ text }) => text).join()).not.toMatch(
      new RegExp(`SECRET|${HIDDEN_ANSWER}|01-000`),
    );
    expect((await readdir(copy.directory)).filter((name) => name.startsWith('generate'))).toEqual(
      [],
    );

    const rules = [{ effect: 'allow', privileges: ['pull-all'], who: { account: copy.uid } }];
    await stage.site.store.projects.writePermissions(['sealed'], 'user.perm', { rules });
    expect(await copy.read('01-000-sum.ftest')).toBe(`${HIDDEN_ANSWER}\n`);
  });

  it('aborts a running job and a waiting one, and has one at a time', async () => {
    const own = await desk({ ...TEST, 'sum.py': 'import time\ntime.sleep(100)' });
    await own.act('options/save', { sptime: '60' });
    const { path } = await own.start('00-000-sum.sout');
    await eventually(async () =>
      expect((await own.visitor.open(path)).text).toContain('Making 00-000-sum.sout'),
    );
    expect((await own.start('sum.pyc')).text).toContain('has not ended');
    expect((await own.act('mk/sum.out/save', { template: 'X->X.out' })).text).toContain(
      'has not ended',
    );
    expect((await own.act('delete')).text).toContain('has not ended');

    const other = await desk(TEST);
    const waiting = await other.start('00-000-sum.sin');
    expect((await other.visitor.act(`${waiting.path}/abort`)).text).toContain('Aborted');
    expect((await own.visitor.act(`${path}/abort`)).text).toContain('Aborted');
    // The one slot is free again.
    expect((await own.make('sum.pyc')).text).toContain('sum.pyc is made');
    expect([await own.read('00-000-sum.sin'), await other.read('00-000-sum.sin')]).toEqual([
      404, 404,
    ]);
    await eventually(async () => expect(await stage.site.store.jobs.names()).toEqual([]));
  });

  it('finishes a make whose worker was killed', async () => {
    const own = await desk({ ...TEST, 'sum.py': `import time\ntime.sleep(2)\n${PYTHON_SUM}` });
    const started = await own.start('00-000-sum.score');
    await eventually(async () =>
      expect((await own.visitor.open(started.path)).text).toContain('Making 00-000-sum.sout'),
    );
    await stage.worker.stop('SIGKILL');
    stage.worker = await stage.site.startWorker();
    expect((await own.finish(started)).text).toContain('Completely Correct');
  });
});
