import { expect, it } from 'vitest';
import { Desk } from '../support/desk.js';
import { describeDesks } from '../support/desks.js';
import { directoryOf } from '../support/environment.js';
import { HIDDEN_ANSWER, PYTHON_SUM } from '../support/problems.js';
import { person, push, rule, SOLVING, SUM_FILES, teacherOf, write } from '../support/staff.js';

await describeDesks('push and pull', (stage) => {
  const ownFiles = async ({ uid }, project, problem = 'sum') =>
    (await stage.site.store.workspaces.files({ account: uid, project, problem })).map(
      ({ name }) => name,
    );
  const latest = (project, problem = 'sum') =>
    stage.site.store.problems.latest({ project, problem });

  async function course(project) {
    const [teacher, student] = [await teacherOf(stage.site, project), await person(stage.site)];
    await write(teacher, 'sum', SUM_FILES);
    await push(teacher, 'sum', { project });
    return { teacher, student, desk: new Desk(teacher, `sum@${project}`) };
  }

  it('previews a push without changing anything, then moves the files and copies the solution', async () => {
    const teacher = await teacherOf(stage.site, 'first');
    await write(teacher, 'sum', {
      ...SUM_FILES,
      '02-sum.in': '4 4\n',
      'sum.optn': '{"stime": "2"}',
    });
    await new Desk(teacher, 'sum').make('02-sum.ftest');
    expect((await teacher.open('/push?problem=sum')).text).toMatch(
      /A new problem of first, with 3 tests.*Add \+sources\+\/sum.py.*Add 02-sum.ftest/,
    );
    expect(await latest('first')).toBeNull();

    expect((await push(teacher, 'sum', { project: 'first' })).path).toBe('/manage/first/sum');
    const { manifest } = await latest('first');
    expect(
      Object.keys(manifest.files).filter((path) => /\.(sin|sout|fout|mk|pyc)$/.test(path)),
    ).toEqual([]);
    expect(manifest).toMatchObject({ title: 'Sums', limits: { cpuMs: { native: 2000 } } });
    expect(
      (await ownFiles(teacher, 'first')).filter((name) => /\.(in|ftest|md|py|optn)$/.test(name)),
    ).toEqual(['sum.py']);
    const desk = new Desk(teacher, 'sum@first');
    expect(await desk.read('02-sum.ftest')).toBe('8\n');
    expect((await teacher.open(desk.path)).text).toContain('02-sum.ftest');
    expect((await teacher.open('/work/sum')).status).toBe(404);
  });

  it('judges a waiting submission on its own version, and later ones on the pushed one', async () => {
    const { site } = stage;
    const { teacher, student, desk } = await course('versions');
    await rule(teacher, 'versions', student.uid, SOLVING);
    await student.open('/problems/versions/sum');
    await stage.worker.stop();
    const waiting = await site.submit(student.token, 'sum.py', PYTHON_SUM, { project: 'versions' });
    await desk.upload({
      '01-000-sum.ftest': '0\n',
      'sum.md': '# Other sums\n',
      'sum.optn': '{"sptime": "5"}',
    });
    expect((await push(teacher, 'sum@versions')).text).toContain('now at version 2');
    stage.worker = await site.startWorker();
    expect(await site.result(student.token, waiting)).toMatchObject({ verdict: 'AC' });
    expect(
      await site.judge(student.token, 'sum.py', PYTHON_SUM, { project: 'versions' }),
    ).toMatchObject({ verdict: 'WA' });

    await desk.upload({ 'sum.optn': '{"stime": "4"}' });
    await push(teacher, 'sum@versions');
    expect((await latest('versions')).manifest.limits.cpuMs).toMatchObject({
      native: 4000,
      python: 5000,
    });
    expect((await push(teacher, 'sum@versions')).text).toContain('still at version 3');

    await student.open('/problems/versions/sum');
    const { text } = await student.open('/work/sum@versions/project');
    expect(text).toMatch(
      /version 1 add 00-000-sum.ftest add 00-000-sum.in add sum.md \S+ pull versions sum version 3 change sum.md/,
    );
    expect(text).not.toContain('01-000');
  });

  it('holds an account without re-pull at the version that it pulled, and refuses a denied pull', async () => {
    const { teacher, student, desk } = await course('held');
    const barred = await person(stage.site);
    await rule(teacher, 'held', '', 'view pull-new', { who: 'everyone' });
    await rule(teacher, 'held', barred.uid, 'pull-new', { effect: 'deny' });
    expect((await student.act('/pull/start', { problems: 'sum@held none@held sum' })).text).toMatch(
      /1 problem pulled. none@held was not pulled: There is no problem.*sum was not pulled/,
    );
    await desk.upload({ '00-000-sum.in': '2 1\n' });
    await push(teacher, 'sum@held');
    await student.open('/problems/held/sum');
    expect(await new Desk(student, 'sum@held').read('00-000-sum.in')).toBe('1 2\n');
    expect((await student.open('/pull?problem=sum@held')).text).toContain(
      'takes the privilege re-pull',
    );

    expect((await barred.open('/problems/held/sum')).status).toBe(200);
    expect((await barred.open('/work/sum@held')).status).toBe(404);
  });

  it('needs push-new for a new problem and re-push for a known one, and gives a pusher no more than their own', async () => {
    const { teacher, student } = await course('guarded');
    await write(student, 'sum', { 'sum.py': 'pass' });
    await write(student, 'mine', { '00-mine.in': '1\n', '00-mine.ftest': '1\n' });
    const tried = async () => (await push(student, 'sum mine', { project: 'guarded' })).text;
    expect(await tried()).toMatch(
      /0 problems pushed.*There is no project guarded.*There is no project guarded/,
    );
    await rule(teacher, 'guarded', student.uid, SOLVING);
    expect(await tried()).toMatch(/0 problems pushed.*privilege re-push.*privilege push-new/);
    await rule(teacher, 'guarded', student.uid, 'push-new');
    expect(await tried()).toMatch(/1 problem pushed.*privilege re-push/);
    expect((await latest('guarded')).number).toBe(1);
    expect((await student.open('/manage/guarded/mine')).text).toContain('Add a rule');
    expect((await student.open('/manage/guarded/sum')).text).not.toContain('Add a rule');

    await rule(teacher, 'guarded/sum', student.uid, 're-push');
    const taking = await student.open('/push?problem=sum@guarded&move=on&take=01-000-sum.ftest');
    expect(taking.text).toContain('is not a file that you can move');
    expect(await new Desk(student, 'sum@guarded').read('01-000-sum.ftest')).toBe(404);
  });

  it('moves single files both ways, and refuses a move that would break the problem', async () => {
    const { teacher, desk } = await course('moves');
    await desk.upload({ 'submit-sum.run': '00-000-sum.in\n', 'notes-sum.txt': 'later' });
    const move = (more) => push(teacher, 'sum@moves', { move: 'on', ...more });
    await move({ give: 'submit-sum.run', take: '01-000-sum.in 01-000-sum.ftest' });
    expect(await ownFiles(teacher, 'moves')).toEqual([
      '01-000-sum.ftest',
      '01-000-sum.in',
      'notes-sum.txt',
      'sum.py',
    ]);
    expect(await desk.read('01-000-sum.ftest')).toBe(`${HIDDEN_ANSWER}\n`);
    expect((await latest('moves')).manifest.tests.map(({ name }) => name)).toEqual(['00-000-sum']);

    expect((await move({ take: '00-000-sum.in' })).text).toContain(
      'submit-sum.run, line 1: the test 00-000-sum.in is missing',
    );
    expect((await latest('moves')).number).toBe(2);
  });

  it('warns of answers that stay behind, offers to make them, and undoes no correction of a solution', async () => {
    const { teacher, student: colleague, desk } = await course('stale');
    await rule(teacher, 'stale', colleague.uid, 'owner');
    await new Desk(colleague, 'sum@stale').upload({ 'sum.py': `# Corrected\n${PYTHON_SUM}` });
    await push(colleague, 'sum@stale');

    await desk.upload({ '01-000-sum.in': '2 2\n' });
    const preview = async () => (await teacher.open('/push?problem=sum@stale')).text;
    expect(await preview()).toMatch(
      /01-000-sum.in would change, but keep the old expected output.*Your sum.py is an earlier version/,
    );
    expect((await teacher.open(desk.path)).html).toContain('value="01-000-sum.ftest"');
    await desk.make('01-000-sum.ftest');
    expect(await preview()).not.toMatch(/would change|changed since/);
    await desk.upload({ '01-000-sum.in': '3 3\n' });
    expect(await preview()).toContain('changed since: 01-000-sum.ftest');
    await push(teacher, 'sum@stale');
    expect(String(await (await latest('stale')).read('+sources+/sum.py'))).toContain('Corrected');
  });

  it('keeps a new problem of an open project closed on request, and tells a student nothing of it', async () => {
    const { teacher, student } = await course('open');
    await rule(teacher, 'open', student.uid, SOLVING);
    await write(teacher, 'exam', { '00-exam.in': '1\n', '00-exam.ftest': '1\n' });
    expect((await teacher.open('/push?problem=exam')).text).toContain('Keep new problems closed');
    expect((await push(teacher, 'exam', { project: 'open', closed: 'on' })).text).toContain(
      'deny it to everyone until then',
    );
    expect((await student.open('/problems/open/exam')).status).toBe(404);
    for (const name of ['exam', 'none']) {
      await write(student, name, {});
      expect((await push(student, name, { project: 'open' })).text).toContain(
        'takes the privilege push-new',
      );
    }
  });

  it('refuses to lay files over a parent that is gone, or whose files go by another name', async () => {
    const { teacher } = await course('odd');
    await stage.site.addProblem(
      await directoryOf({ '00-sum.in': '', '00-sum.ftest': '', 'sum.optn': '{}' }, 'week1'),
      { project: 'odd' },
    );
    await new Desk(teacher, 'week1@odd').upload({ 'week1.optn': '{"stime": "2"}' });
    await teacher.act('/manage/odd/sum/remove');
    expect((await push(teacher, 'week1@odd sum@odd')).text).toMatch(
      /0 problems pushed.*are named for sum.*odd no longer has sum/,
    );
  });

  it('gives a directory another parent with its files and history, and overwrites none', async () => {
    const { teacher, student } = await course('parents');
    await write(student, 'sum', { 'sum.py': PYTHON_SUM });
    const choose = (name, project) => student.act(`/work/${name}/project/parent`, { project });
    expect((await choose('sum', 'parents')).status).toBe(404);
    await rule(teacher, 'parents', student.uid, SOLVING);
    await student.open('/problems/parents/sum');
    expect((await choose('sum', 'parents')).path).toBe('/work/sum@parents/project');
    expect((await new Desk(student, 'sum@parents').make('00-000-sum.score')).text).toContain(
      'Completely Correct',
    );
    expect((await student.open('/work/sum@parents/history')).text).toContain('Upload sum.py');

    await write(student, 'sum', { 'sum.py': 'other' });
    expect((await choose('sum@parents', '')).text).toContain('You have files in sum already');
    await new Desk(student, 'sum').act('delete');
    expect((await choose('sum@parents', '')).path).toBe('/work/sum/project');
    expect((await student.open('/work/sum')).text).toMatch(/Latest makes.*00-000-sum.score/);
    expect(await new Desk(student, 'sum').read('sum.py')).toBe(PYTHON_SUM);
  });
});
