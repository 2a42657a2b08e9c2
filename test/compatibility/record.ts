/* Writes this release's fixtures, once, as it is released. See docs/contributing.md. */
import { execFileSync } from 'node:child_process';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { EPM_VERSION, SETTING_NAMES } from '#libs/runtime';
import { Desk } from '../support/desk.js';
import { directoryOf } from '../support/environment.js';
import { epm, eventually } from '../support/epm.js';
import { PACKAGE } from '../support/packages.js';
import { alter, beginContest, beginCourse, sittingWith, timeIn } from '../support/plans.js';
import { cSum, PYTHON_SUM, sumProblem } from '../support/problems.js';
import { allow } from '../support/school.js';
import { Site } from '../support/site.js';
import { Visitor } from '../support/visitor.js';
import { commandList } from './interface.js';

const REJUDGES = '/api/v1/projects/course/rejudges';
/** For each user, pages and words that they must go on showing. */
const PAGES = {
  ada: {
    '/user': 'ada@example.edu',
    '/teams/pair': 'The Pair',
    '/lists/later': '1 problem',
    '/problems/course/sum': 'Add two numbers',
    '/work/sum@open/download/00-000-sum.score': 'Completely Correct',
    '/work/sum@open/history': 'sum.py',
    '/work/sum@open/download/sum.py': 'import sys',
    '/contests/cup/clarifications': 'May numbers be negative?',
  },
  grace: { '/courses/course': 'week1', '/admin/users': 'tim@example.edu' },
};

async function stock(site) {
  const tokens = { grace: await site.addUser('grace', true) };
  for (const uid of ['ada', 'tim']) tokens[uid] = await site.addUser(uid);
  const statement = { 'sum.md': '# Sum\n\nAdd two numbers.\n' };
  const [right, faulty] = [statement, { ...statement, '01-001-sum.ftest': '10\n2\n' }];
  await site.addProblem(await sumProblem(right), { project: 'open' });
  const add = await directoryOf(PACKAGE, 'add');
  await epm(['import', add, '--project', 'open', '--public'], { env: site.env });
  for (const [project, changes] of Object.entries({ course: faulty, cup: right })) {
    await site.addProblem(await sumProblem(changes), { project, isPublic: false });
    const rules = [allow('grace', 'owner')];
    await site.store.projects.writePermissions([project], 'user.perm', { rules });
  }
  const people = ['ada', 'tim'];
  await beginCourse(site.store, 'course', { people, sittings: [sittingWith('week1', ['sum'])] });
  await beginContest(site.store, 'cup', { people, problems: ['sum'] });
  const mend = async () => site.addProblem(await sumProblem(right), { isPublic: false });
  return { tokens, mend };
}

async function workInPages(site) {
  const ada = await Visitor.of(site, 'ada');
  await ada.act('/teams/create', { tid: 'pair', full_name: 'The Pair', join: 'on' });
  await ada.act('/user/add-guest', { guest: 'tim' });
  await ada.act('/lists/create', { name: 'later' });
  await ada.act('/lists/later/add', { 'add:sum@open': 'on' });
  const question = { text: 'May numbers be negative?', $CONTINUE: ada.formKey };
  await ada.act('/contests/cup/clarifications/ask', question);
  const desk = new Desk(ada, 'sum@open');
  await desk.upload({ 'sum.py': PYTHON_SUM });
  await desk.run('sample-sum.run');
}

async function rejudge(site, token) {
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
  const post = (path, body) => fetch(site.url + REJUDGES + path, { method: 'POST', headers, body });
  const until = (state) =>
    eventually(async () =>
      expect(await (await site.get(`${REJUDGES}/1`, token)).json()).toMatchObject({ state }),
    );
  await post('', '{"problem": "sum"}');
  await until('ready');
  await post('/1/apply');
  await until('applied');
}

it(`records release ${EPM_VERSION}`, { timeout: 600_000 }, async () => {
  const site = await Site.create({ EPM_SANDBOX: 'bubblewrap' });
  onTestFinished(() => site.close());
  await site.startMail();
  const { tokens, mend } = await stock(site);
  const [gateway, worker] = await Promise.all([site.startGateway(), site.startWorker()]);
  await workInPages(site);

  const ids = [];
  for (const [uid, name, source, options] of [
    ['ada', 'sum.py', PYTHON_SUM, {}],
    ['tim', 'sum.c', cSum({ each: 'a = (short)a;' }), {}],
    ['tim', 'broken.c', 'int main(', { project: 'open' }],
    ['ada', 'add.py', 'print(3)', { project: 'open', problem: 'add', key: 'once' }],
    ['ada', 'sum.py', 'print(0)', { project: 'cup' }],
    ['ada', 'sum.py', PYTHON_SUM, { project: 'cup' }],
  ])
    ids.push([uid, (await site.judge(tokens[uid], name, source, options)).id]);
  await mend();
  await rejudge(site, tokens.grace);
  // Ended, so that no answer depends on the day on which it is asked for.
  await alter(site.store, 'cup', 'contest', { closes: timeIn(0) });

  const answers = [];
  for (const [uid, path] of [
    ...ids.map(([uid, id]) => [uid, `/api/v1/submissions/${id}`]),
    ...['account', 'problems'].map((name) => ['ada', `/api/v1/${name}`]),
    ...['/api/v1/courses/course/grades', `${REJUDGES}/1`].map((path) => ['grace', path]),
    ...['teams', 'submissions', 'judgements', 'clarifications'].map((name) => [
      'grace',
      `/api/clics/contests/cup/${name}`,
    ]),
  ]) {
    const response = await site.get(path, tokens[uid]);
    expect(response.status, path).toBe(200);
    answers.push({ uid, path, body: await response.json() });
  }

  await worker.stop();
  const waiting = await site.submit(tokens.ada, 'sum.py', PYTHON_SUM, { project: 'open' });
  const openapi = await (await site.get('/api/v1/openapi.json')).json();
  await gateway.stop();

  const draft = await directoryOf({
    'openapi.json': JSON.stringify(openapi, null, 2),
    'commands.txt': `${commandList().join('\n')}\n`,
    'settings.txt': `${SETTING_NAMES.join('\n')}\n`,
  });
  const expected = { tokens, answers, pages: PAGES, waiting, idempotent: ids[3][1] };
  await writeFile(join(draft, 'expected.json'), JSON.stringify(expected, null, 2));
  const backup = await epm(['backup', join(draft, 'backup.tgz')], { env: site.env });
  expect(backup.status, backup.stderr).toBe(0);
  // Compiled programs are large, and belong to one host's toolchain.
  const packing = ['--numeric-owner', '--exclude=./cache', '-C', site.data, '.'];
  execFileSync('tar', ['-czf', join(draft, 'data.tgz'), ...packing]);

  const release = join(import.meta.dirname, 'releases', EPM_VERSION);
  // Fails if it exists: a release's fixtures never change.
  await mkdir(release);
  await cp(draft, release, { recursive: true });
});
