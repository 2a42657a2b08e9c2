import { existsSync } from 'node:fs';
import { appendFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Users } from '#libs/accounts';
import { NO_LOCKS } from '#libs/jobs';
import { actorOf, allow, deny, guestOf, School } from '../../../../test/support/school.js';
import { Actions, Activity } from './index.js';

const SUM = { project: 'course', problem: 'sum' };
const [ada, bob, ta, boss] = ['ada', 'bob', 'ta', 'boss'].map((name) => actorOf(name));
const admin = actorOf('root', { admin: true });

let school, activity;

const pathOf = (...parts) => join(school.data, ...parts, '+actions+');
const textOf = (...parts) => readFile(pathOf(...parts), 'utf8');

async function record(text, locks) {
  const [account, type, project, name, ...data] = text.split(' ');
  const orNull = (word) => (word === '-' ? null : word);
  await new Actions(school.store, locks).record({
    account,
    type,
    project: orNull(project),
    name: orNull(name),
    data,
  });
}

const spell = ({ lines }) =>
  lines
    .map(({ account, type, name, data }) => [account, type, name ?? '-', ...data].join(' '))
    .reverse();
const projectLog = async (actor, query = {}) =>
  (await activity.ofProject(actor, 'course', query)).log;
const seenBy = async (actor, filter = '-import') => spell(await projectLog(actor, { filter }));

beforeEach(async () => {
  school = await School.create();
  activity = new Activity(school.store, NO_LOCKS);
  await school.add('course', ['sum', 'exam']);
  await school.rule(
    'course',
    allow('boss', 'owner'),
    allow('ta', 'view-submissions'),
    allow('*', 'show', 'view'),
  );
  await school.rule('course/exam', deny('*', 'show', 'view'));
});

describe('recording', () => {
  it('appends to each log that exists, and makes no problem or project', async () => {
    await school.store.workspaces.create({ ...SUM, account: 'ada' });
    for (const text of [
      'ada pull course sum',
      'bob pull course sum',
      'ada pull course none',
      'ada pull none sum',
      'ada publish-list course sum',
    ])
      await record(text);
    expect(await textOf('accounts/ada/sum@course')).toMatch(/^\S+ ada pull course sum\n$/);
    expect((await textOf('accounts/ada')).match(/\n/g)).toHaveLength(4);
    expect((await textOf('projects/course/sum')).match(/ (pull|publish-list) /g)).toHaveLength(2);
    expect((await textOf('projects/course')).match(/ (pull|publish-list) /g)).toHaveLength(4);
    for (const path of ['accounts/bob/sum@course', 'projects/none', 'projects/course/none'])
      expect(existsSync(join(school.data, path)), path).toBe(false);
  });

  it('appends once when a lock fails, or comes late', async () => {
    const waiting = [];
    await record('ada pull course sum', { hold: () => Promise.reject(new Error('Redis is away')) });
    await record('ada pull course sum', {
      hold: (_name, work) => new Promise(() => waiting.push(work)),
    });
    await Promise.all(waiting.map((work) => work()));
    expect(waiting).toHaveLength(2);
    expect(await seenBy(ada)).toEqual(['ada pull sum', 'ada pull sum']);
  });

  it('warns of a log that cannot be written, and writes the others', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    await mkdir(pathOf('accounts/ada'), { recursive: true });
    await record('ada pull course sum');
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('EISDIR'));
    expect(await seenBy(ada)).toEqual(['ada pull sum']);
    warn.mockRestore();
  });

  it('loses no line to a torn one before it', async () => {
    await appendFile(pathOf('projects/course'), '2026-01-01T00:00:00+00:00 boss push course sum');
    await record('ada pull course sum');
    expect(await seenBy(boss)).toEqual(['ada pull sum']);
  });
});

describe('reading', () => {
  it('shows each reader their due', async () => {
    await school.add('vault', ['sum']);
    for (const text of [
      'ada submit course sum - 0.010 Command Failed with Exit Code 73',
      'bob pull course sum',
      'ada permissions course sum',
      'boss push course exam',
      'boss move course sum to vault',
      'boss novelty course sum',
      'boss publish-list course gone',
    ])
      await record(text);
    const [submit, move] = ['ada submit sum - 0.010 Run-Time Error', 'boss move sum'];
    expect(await seenBy(ada)).toEqual([submit, move]);
    expect(await seenBy(bob)).toEqual(['bob pull sum', move]);
    expect(await seenBy(ta)).toEqual([submit, 'bob pull sum', move]);
    expect(await seenBy(guestOf('ta'))).toEqual([move]);
    expect(await seenBy(guestOf('boss'), 'ada bob')).toEqual([]);
    expect(await seenBy(boss)).toHaveLength(7);
    expect(await seenBy(admin, 'vault 73')).toHaveLength(2);
    expect(await seenBy(ada, 'exam vault 73 bob')).toEqual([]);
  });

  it("drops a problem from an account's own log while it is closed", async () => {
    for (const text of [
      'ada pull course sum',
      'ada delete-problem - sum from course',
      'ada create-problem - mine',
    ])
      await record(text);
    expect(spell(await activity.ofAccount(ada, 'ada', {}))).toHaveLength(3);
    await school.rule('course/sum', deny('ada', 'show', 'view'));
    for (const actor of [ada, guestOf('ada')])
      expect(spell(await activity.ofAccount(actor, 'ada', {}))).toEqual([
        'ada create-problem mine',
      ]);
    await expect(activity.ofProblem(ada, SUM, {})).rejects.toMatchObject({ kind: 'not-found' });
  });

  it('gives a new problem nothing of a removed one of its name', async () => {
    await record('ada submit course sum - 0.010 Completely Correct');
    await school.store.problems.remove(SUM);
    await school.store.projects.clear(['course', 'sum']);
    await record('bob submit course sum - 0.010 Completely Correct');
    await school.add('course', ['sum']);
    expect(await seenBy(ta, 'ada')).toEqual([]);
    expect((await activity.ofProblem(ta, SUM, {})).statistics.submissions).toBe(0);
  });

  it("keeps accounts' logs and submissions to those who may see them", async () => {
    await new Users(school.store).add({ uid: 'ada', email: 'ada@example.edu', admin: false });
    await school.store.accountLogs.addAction('ada', { kind: 'user', name: 'ada' }, 'add-token');
    for (const [actor, account] of [
      [ada, 'ada'],
      [admin, 'ADA'],
      [admin, null],
    ])
      expect(spell(await activity.ofAdministration(actor, account, {}))).toContain(
        'ada info ada add-token',
      );
    for (const read of [
      () => activity.ofAccount(boss, 'ada', {}),
      () => activity.ofAdministration(boss, 'ada', {}),
      () => activity.ofAdministration(ada, null, {}),
      () => activity.ofAdministration(guestOf('ada'), 'ada', {}),
      () => activity.submissions(bob, SUM, 'ada'),
      () => activity.submissions(guestOf('ta'), SUM, 'ada'),
    ])
      await expect(read()).rejects.toMatchObject({ kind: 'not-found' });
    await school.rule('course', allow('*', 'submit'));
    await expect(projectLog(bob)).rejects.toMatchObject({ kind: 'forbidden' });
    await expect(activity.ofProblem(bob, SUM, {})).rejects.toMatchObject({ kind: 'forbidden' });
  });

  it('pages as if the hidden lines were not there, and takes no offset from the reader', async () => {
    const hidden = '2026-01-01T00:00:00Z boss push course exam\n'.repeat(30);
    const lines = Array.from(
      { length: 100 },
      (_, index) => `${hidden}2020-07-13T05:33:55EDT boss push course sum ${index}\n`,
    );
    await writeFile(pathOf('projects/course'), lines.join(''));
    const first = await projectLog(ada);
    await record('boss push course sum new');
    const second = await projectLog(ada, { before: first.older });
    expect([...first.lines, ...second.lines].map(({ data }) => Number(data[0])).reverse()).toEqual([
      ...lines.keys(),
    ]);
    expect(second.older).toBeNull();
    expect(await projectLog(ada, { filter: 'exam' })).toEqual(
      await projectLog(ada, { filter: 'nonesuch' }),
    );
    for (const before of ['4096', 'A'.repeat(first.older.length)])
      expect((await projectLog(ada, { before })).fault).toMatch(/no page/);
    expect((await activity.ofProblem(ada, SUM, { before: first.older })).log.fault).toMatch(
      /no page/,
    );
  });
});

describe('statistics', () => {
  const counts = async () => (await activity.ofProblem(ada, SUM, {})).statistics;
  const submit = (account, rest) => record(`${account} submit course sum ${rest}`);

  it('counts each account once, and a run of the samples as no solution', async () => {
    await submit('ada', 'sample-sum 0.001 Completely Correct');
    await submit('ada', '- 1.000 CPU Time Limit (1.000 sec) Exceeded');
    expect(await counts()).toMatchObject({
      submissions: 2,
      tried: 1,
      solved: 0,
      fastestSeconds: null,
    });
    await submit('ada', 'submit-sum 0.300 Completely Correct');
    await submit('bob', '- 0.002 Incorrect Output');
    await counts();
    await submit('ada', '- 0.200 Completely Correct');
    const expected = {
      submissions: 5,
      tried: 2,
      solved: 1,
      fastestSeconds: 0.2,
      outcomes: { part: 1, TLE: 1, AC: 2, WA: 1 },
    };
    for (const found of await Promise.all([counts(), counts()]))
      expect(found).toMatchObject(expected);

    await writeFile(join(school.data, 'projects/course/sum/+statistics+/snapshot'), '');
    expect(await counts()).toMatchObject(expected);
    await school.add('course', ['sum'], { 'submit-sum.run': '00-000-sum.in\n' });
    expect(await counts()).toMatchObject({ fastestSeconds: 0.001, outcomes: { AC: 3 } });
    await rm(pathOf('projects/course/sum'));
    await submit('bob', '- 0.000 Compile Error');
    expect(await counts()).toMatchObject({ submissions: 1, tried: 1, solved: 0 });
  });

  it('catches up with a long log over several requests, and then reads only what is new', async () => {
    const lines = Array.from(
      { length: 6000 },
      (_, index) =>
        `2026-01-01T00:00:00Z u${index % 20} submit course sum - 0.5 Completely Correct\n`,
    );
    await writeFile(pathOf('projects/course/sum'), lines.join(''));
    expect((await counts()).isBehind).toBe(true);
    expect(await counts()).toMatchObject({ submissions: 6000, solved: 20, isBehind: false });
    await writeFile(pathOf('projects/course/sum'), lines.join('').replaceAll('0.5', '0.1'));
    await submit('ada', '- 0.400 Completely Correct');
    expect(await counts()).toMatchObject({ submissions: 6001, solved: 21, fastestSeconds: 0.4 });
    expect(
      (await activity.ofProject(ada, 'course', {})).problems.map(({ problem }) => problem),
    ).toEqual(['sum']);
  });
});
