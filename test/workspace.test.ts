import { readdir, readFile, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Desk } from './support/desk.js';
import { describeIn } from './support/environment.js';
import { eventually } from './support/epm.js';
import { cSum, HIDDEN_ANSWER, JAVA_SUM, PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

const TEST = { '00-000-sum.in': '!!## Small.\n1 2\n', '00-000-sum.ftest': '3\n' };
const ECHO =
  'import sys\nprint(sys.argv[1:], repr(sys.stdin.read()))\nprint("aside", file=sys.stderr)\n';

await describeIn('bubblewrap', 'a problem directory', (sandbox) => {
  let site, worker;
  let users = 0;

  /** A new user's own problem "sum", or their copy of a project's. */
  async function desk(files = {}, { project, url } = {}) {
    const uid = `user${++users}`;
    const visitor = await Visitor.of(site, uid, { url });
    if (!project) await visitor.act('/work/create', { problem: 'sum' });
    const name = project ? `sum@${project}` : 'sum';
    const opened = Object.assign(new Desk(visitor, name), {
      uid,
      directory: join(site.data, 'accounts', uid, name),
    });
    await opened.upload(files);
    return opened;
  }

  /** The files that making `target` made, rather than found up to date. */
  async function madeBy({ uid }, made) {
    const { steps } = await site.store.tasks.outcome({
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

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    await site.startMail();
    [, worker] = await Promise.all([site.startGateway(), site.startWorker()]);
  });
  afterAll(() => site.close());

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

  it("runs a .run file as Windows saved it, to the verdict that a submit gets, with the account's files first", async () => {
    await site.addProblem(await sumProblem());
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
    await site.addProblem(problem, { project: 'sealed' });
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
    await site.store.projects.writePermissions(['sealed'], 'user.perm', { rules });
    expect(await copy.read('01-000-sum.ftest')).toBe(`${HIDDEN_ANSWER}\n`);
  });

  it('names the line of a fault in a drawing or a statement', async () => {
    const own = await desk({
      'sum.disp': '\nnonsense\n',
      'bad-sum.tex': '\\documentclass{article}\n\\begin{document}\n\\oops\n\\end{document}\n',
    });
    expect((await own.make('sum.pdf')).html).toContain('/file/sum.disp#L2');
    expect((await own.make('bad-sum.pdf')).html).toContain('/file/bad-sum.tex#L3');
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
    await eventually(async () => expect(await site.store.jobs.names()).toEqual([]));
  });

  it('finishes a make whose worker was killed', async () => {
    const own = await desk({ ...TEST, 'sum.py': `import time\ntime.sleep(2)\n${PYTHON_SUM}` });
    const started = await own.start('00-000-sum.score');
    await eventually(async () =>
      expect((await own.visitor.open(started.path)).text).toContain('Making 00-000-sum.sout'),
    );
    await worker.stop('SIGKILL');
    worker = await site.startWorker();
    expect((await own.finish(started)).text).toContain('Completely Correct');
  });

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
    const staged = () => readdir(join(site.data, '+staging+'));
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
    const { url } = await site.startGateway({ EPM_QUOTA_MB: '1' });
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
});
