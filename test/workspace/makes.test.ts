import { readdir, readFile, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeDesks, ECHO, TEST } from '../support/desks.js';
import { cSum, JAVA_SUM, PYTHON_SUM } from '../support/problems.js';

await describeDesks('making files', (stage, desk) => {
  /** The files that making `target` made, rather than found up to date. */
  async function madeBy({ uid }, made) {
    const { steps } = await stage.site.store.tasks.outcome({
      account: uid,
      problem: 'sum',
      project: null,
      type: 'make',
      id: (await made).id,
    });
    return steps
      .filter(({ state }) => state === 'made')
      .map(({ target }) => target.replace('00-000-sum', 'X'));
  }

  it('makes a score through the chain, and again only what is out of date by content', async () => {
    const own = await desk({ ...TEST, 'sum.py': PYTHON_SUM });
    const remake = () => madeBy(own, own.make('00-000-sum.score'));
    expect(await remake()).toEqual(['sum.pyc', 'X.sin', 'X.sout', 'X.fout', 'X.score']);
    expect(await own.read('00-000-sum.score')).toBe('Completely Correct\n');
    expect(
      JSON.parse(await readFile(join(own.directory, '00-000-sum.sout.mk'), 'utf8')).template,
    ).toBe('X.sin->X.sout');
    expect(await readdir(own.directory)).toEqual(expect.arrayContaining(['+work+', '+altered+']));

    await own.upload({ 'sum.py': PYTHON_SUM });
    await utimes(join(own.directory, '00-000-sum.sout'), 0, 0);
    expect(await remake()).toEqual(['X.score']);
    await own.upload({ '00-000-sum.in': '!!## Another comment.\n1 2\n' });
    expect(await remake()).toEqual(['X.sin', 'X.score']);
    await own.upload({ 'sum.py': `${PYTHON_SUM}# A comment.\n` });
    expect(await remake()).toEqual(['sum.pyc', 'X.sout', 'X.score']);
    await own.act('options/save', { sptime: '5' });
    expect(await remake()).toEqual(['X.sout', 'X.score']);
    await own.upload({ 'filter-sum.py': 'print(int(open(3).read()) + int(input()[0]))' });
    expect(await remake()).toEqual(['filter-sum.pyc', 'X.fout', 'X.score']);
    expect(await own.read('00-000-sum.score')).toMatch(/^Incorrect Output/);
  });

  it('compiles and runs each language, the newest solution first', async () => {
    const own = await desk(TEST);
    for (const [name, source, compiled] of [
      ['sum.c', cSum(), 'sum'],
      ['sum.cc', '#include <cstdio>\nint main() { puts("3"); }', 'sum'],
      ['sum.java', `public class Main { ${JAVA_SUM} }`, 'sum.jar'],
      ['sum.lsp', '(print (+ (read) (read)))', 'sum.script'],
    ]) {
      await own.upload({ [name]: source });
      const made = own.make('00-000-sum.score');
      expect(await madeBy(own, made)).toContain(compiled);
      expect((await made).text).toMatch(/Completely Correct.*\d s · \d+ MB/);
    }
  });

  it("takes a test that has the solution's name through the whole chain", async () => {
    const own = await desk({
      'sum.in': TEST['00-000-sum.in'],
      'sum.ftest': '3\n',
      'sum.py': PYTHON_SUM,
    });
    expect((await own.make('sum.score')).text).toContain('Completely Correct');
    const isMarked = async () =>
      (await own.visitor.open(`${own.path}/file/sum.score`)).text.includes('is out of date');
    expect(await isMarked()).toBe(false);
    await own.upload({ 'sum.py': 'print(4)' });
    expect(await isMarked()).toBe(true);
  });

  it('keeps what a debugging run printed before its crash, and shows the crash each time', async () => {
    const own = await desk({ ...TEST, 'sum.c': cSum({ first: 'puts("got here"); abort();' }) });
    for (let time = 0; time < 2; time++) {
      expect((await own.make('00-000-sum.dout')).text).toMatch(
        /Terminated by Abort.*Show a backtrace.*got here/,
      );
    }
  });

  it('makes an expected output only when asked', async () => {
    const own = await desk({ '00-000-sum.in': '1 2\n', 'sum.py': PYTHON_SUM });
    expect((await own.make('00-000-sum.score')).text).toContain('There is no 00-000-sum.ftest');
    await own.make('00-000-sum.ftest');
    await own.upload({ 'sum.py': 'print(4)' });
    expect((await own.make('00-000-sum.score')).text).toMatch(/Incorrect Output.*Unequal Integers/);
    expect(await own.read('00-000-sum.ftest')).toBe('3\n');
    await own.make('00-000-sum.ftest');
    expect((await own.visitor.open(`${own.path}/history`)).text).toContain('Keep 00-000-sum.ftest');
  });

  it('leaves the earlier files as they were when a make fails', async () => {
    const own = await desk({ ...TEST, 'sum.py': PYTHON_SUM });
    await own.make('00-000-sum.sout');
    const made = ['sum.pyc', '00-000-sum.sin', '00-000-sum.sout', '00-000-sum.sout.mk'];
    const contents = () =>
      Promise.all(made.map((name) => readFile(join(own.directory, name), 'latin1')));
    const before = await contents();
    await own.upload({ '00-000-sum.in': '5 5\n', 'sum.py': 'print("half")\n1 / 0' });
    expect((await own.make('00-000-sum.sout')).text).toMatch(
      /Exit Code 1.*as they were.*ZeroDivisionError/,
    );
    await own.upload({ 'sum.py': 'def (' });
    expect((await own.make('00-000-sum.sout')).text).toContain('Compile Error');
    expect(await contents()).toEqual(before);
  });

  it('gives arguments to a debugging run and to other programs, and to no shell', async () => {
    const own = await desk({ ...TEST, 'sum.py': `${ECHO}1 / 0`, 'echo-sum.py': ECHO });
    await own.act('options/save', { debug: '-v "two words"' });
    await own.make('00-000-sum.dout');
    expect(await own.read('00-000-sum.dout')).toBe("['-v', 'two words'] '1 2\\n'\n");
    await own.make('00-000-sum.debug');
    expect(await own.read('00-000-sum.debug')).toMatch(
      /two words.*standard error.*aside.*ZeroDivisionError/s,
    );

    await own.make('echo-sum.out');
    expect(await own.read('echo-sum.out')).toBe("[] ''\n");
    const form = {
      template: 'X->X.info',
      program: 'echo-sum.py',
      input: '00-000-sum.sin',
      args: '$(id) ";x" ../* --help',
    };
    await own.act('mk/note-sum.info/save', form);
    await own.make('note-sum.info');
    expect(await own.read('note-sum.info')).toBe("['$(id)', ';x', '../*', '--help'] '1 2\\n'\n");
    await own.act('mk/note-sum.info/destroy');
    expect(await own.read('note-sum.info')).toBe(404);
  });

  it.each([
    ['00-000-sum.sout', { template: 'X.sin->X.sout', args: 'x' }, /takes no arguments/],
    ['00-000-sum.sout', { template: 'X.in->X.sin' }, /does not make/],
    ['00-000-sum.sout', { template: 'X.sin->X.sout', input: '../../../+site+' }, /There is no/],
    [
      '00-000-sum.sout',
      { template: 'X.sin->X.sout', input: '00-000-sum.fout' },
      /made from itself/,
    ],
    [
      '00-000-sum.sout',
      { template: 'X.sin->X.sout', program: '00-000-sum.in' },
      /There is no program/,
    ],
    ['sum', { template: 'X.c->X', 'gcc-opt': '-fplugin=x' }, /gcc-opt.*not one of/],
    ['00-000-sum.ftest', { template: 'X.fout->X.ftest' }, /was uploaded/],
  ])('refuses a .mk for %s of %j', async (target, form, cause) => {
    const own = await desk({ ...TEST, 'sum.c': cSum() });
    expect((await own.act(`mk/${target}/save`, form)).text).toMatch(cause);
    expect((await readdir(own.directory)).filter((name) => name.endsWith('.mk'))).toEqual([]);
  });

  it('names the line of a fault in a drawing or a statement', async () => {
    const own = await desk({
      'sum.disp': '\nnonsense\n',
      'bad-sum.tex': '\\documentclass{article}\n\\begin{document}\n\\oops\n\\end{document}\n',
    });
    expect((await own.make('sum.pdf')).html).toContain('/file/sum.disp#L2');
    expect((await own.make('bad-sum.pdf')).html).toContain('/file/bad-sum.tex#L3');
  });
});
