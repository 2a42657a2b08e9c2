import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { beforeAll, expect, it, vi } from 'vitest';
import { randomId } from '#libs/names';
import { checkSite } from '#libs/upkeep';
import { daysAgo, indexOf, listing, placeOf, StockedSite, WORK } from './stocked-site.js';

const check = ({ store }, repair) => checkSite(store, { repair, patienceMs: 0 });
const sound = await StockedSite.create();
const [judged, waiting] = [await sound.judged(), await sound.submit()];
const [trial, verified] = [
  await sound.submit({ kind: 'trial' }),
  await sound.judged({ kind: 'verify' }),
];
const task = { ...WORK, type: 'make', id: randomId() };
const commit = await sound.upload('sum.py', 'print(3)\n');

const JOB = `jobs/${waiting.submission.id}-1`;
const PROBLEM = 'projects/course/sum';
const WORKSPACE = 'accounts/ada/sum@course';
const OBJECT = `${WORKSPACE}/+git+/objects/${commit.slice(0, 2)}/${commit.slice(2)}`;
const OWNER = 'admin/owners/ada%40example.edu';
const [TOKEN] = await readdir(sound.path('admin/tokens'));

beforeAll(async () => {
  const { jobs, tasks, users, teams } = sound.store;
  await jobs.add({
    kind: 'task',
    task,
    class: 'normal',
    createdAt: daysAgo(0),
    requestId: 'r',
    attempts: 0,
  });
  await tasks.add({
    ...task,
    file: 'sum',
    user: 'ada',
    createdAt: daysAgo(0),
    parent: null,
    roomBytes: 1,
  });
  await sound.addUser('Bob');
  await users.claimName('crew', 'Bob');
  const profile = { full_name: '', organization: '', location: '' };
  await teams.add({ uid: 'crew', sponsor: 'Bob', manager: 'Bob', members: [], ...profile });
  await writeFile(
    sound.path('admin/+blocking+'),
    Buffer.from('\ufeff# Staff\r\n+ .*@example.edu\r\n', 'utf16le'),
  );
  await writeFile(sound.path('projects/ada.perm'), '\ufeff// Hers\r\n{"rules": []}\r\n');
});

/** Null removes a path, and a function rewrites it. */
async function damaged(changes) {
  const site = await sound.clone();
  for (const [name, change] of Object.entries(changes)) {
    const path = site.path(name);
    const text = typeof change === 'function' ? change(await readFile(path, 'utf8')) : change;
    await rm(path, { recursive: true, force: true });
    await mkdir(dirname(path), { recursive: true });
    if (text !== null) await writeFile(path, text);
  }
  return site;
}

it('finds no fault in a sound site, and changes nothing', async () => {
  const before = await listing(sound.data);
  expect(await check(sound, true)).toEqual({
    checked: { accounts: 3, versions: 1, submissions: 2, judgements: 1, jobs: 3, repositories: 1 },
    faults: [],
    repaired: [],
  });
  expect(await listing(sound.data)).toEqual(before);
});

const toVersion9 = (text) => text.replace('"version": 1', '"version": 9');

it.concurrent.for([
  ...[
    `${placeOf(judged)}/+submission+`,
    `${placeOf(judged)}/1/+judgement+`,
    `${PROBLEM}/+verified+/${verified.submission.id}/1/+judgement+`,
    `${PROBLEM}/+verified+/+records+/1`,
    `${PROBLEM}/+versions+/1/+manifest+`,
    `${PROBLEM}/+measured+/1`,
    `${PROBLEM}/+removed+`,
    'projects/course/+blocked+',
    `${WORKSPACE}/+parent+`,
    `${WORKSPACE}/+work+/${task.id}/+task+`,
    'admin/users/ada/ada.info',
    'admin/users/ada/+ip+/127.0.0.1',
    'admin/teams/crew/crew.info',
    `admin/tokens/${TOKEN}`,
    OWNER,
    indexOf(judged),
    JOB,
    'failures/1-a',
  ].map((path) => [
    path.replace(/[0-9a-f]{32,}/g, 'ID').replace(/\/\w\w\/ID/, '/ID'),
    { [path]: '{"half' },
    path,
    'damaged',
  ]),
  ...[
    ['a source', `${placeOf(judged)}/sum.py`],
    ["a submission's record", `${placeOf(judged)}/+submission+`],
    ["a judgement's record", `${placeOf(judged)}/1/+judgement+`],
    ['a test', `${PROBLEM}/+versions+/1/00-000-sum.in`],
  ].map(([what, path]) => [`the loss of ${what}`, { [path]: null }, path, 'missing']),
  ['a changed test', { [`${PROBLEM}/+versions+/1/00-000-sum.ftest`]: '4\n' }, null, 'hash'],
  [
    'a judgement of no version',
    { [`${placeOf(judged)}/1/+judgement+`]: toVersion9 },
    null,
    'version 9',
  ],
  ['a job of no version', { [JOB]: toVersion9 }, null, 'version 9'],
  ['a job of nothing', { [placeOf(waiting)]: null, [indexOf(waiting)]: null }, JOB, 'missing'],
  ['a lost submission', { [placeOf(judged)]: null }, indexOf(judged), 'lost'],
  ['a .perm file', { 'projects/course/user.perm': '{"rule": []}' }, null, '"rule"'],
  ['a .mk file', { [`${WORKSPACE}/sum.mk`]: '{' }, null, 'JSON'],
  ['+blocking+', { 'admin/+blocking+': '+ .*\n- (\n' }, null, 'line 2'],
  ['an empty secret', { 'admin/+random+': '' }, null, 'empty'],
  ['a claim of nobody', { 'admin/names/eve': 'Eve eve@example.edu\n' }, null, 'no such account'],
  ['an unlisted address', { 'admin/owners/eve%40example.edu': 'ada\n' }, null, 'does not list'],
  ["an address's file", { 'admin/email/ada%40example.edu': 'Bob 0 0\n' }, null, 'belongs to ada'],
  [
    'a shared address',
    { 'admin/users/Bob/Bob.info': (text) => text.replace('[', '["ada@example.edu",') },
    'admin/users/Bob',
    'belongs to ada',
  ],
  [
    'a lost member',
    { 'admin/teams/crew/crew.info': (text) => text.replace('[]', '["eve"]') },
    'admin/teams/crew',
    'eve',
  ],
  ['an unlisted token', { 'admin/users/ada/+tokens+': null }, `admin/tokens/${TOKEN}`, 'revoke'],
  ['a lost commit', { [OBJECT]: null }, `${WORKSPACE}/+git+`, commit],
  ['a torn object', { [OBJECT]: 'torn' }, `${WORKSPACE}/+git+`, commit],
  [
    'an empty branch file',
    { [`${WORKSPACE}/+git+/refs/heads/main`]: '' },
    `${WORKSPACE}/+git+`,
    'main',
  ],
])(
  'names the path, cause and remedy, and repairs nothing, for %s',
  async ([, changes, path, cause], { expect }) => {
    const site = await damaged(changes);
    const before = await listing(site.data);
    expect((await check(site, true)).faults).toEqual([
      {
        path: path ?? Object.keys(changes)[0],
        cause: expect.stringContaining(cause),
        remedy: expect.stringMatching(/\w+.*\.$/),
      },
    ]);
    expect(await listing(site.data)).toEqual(before);
  },
);

it('puts back missing jobs, index entries and claims, but only when asked', async () => {
  const lost = [
    JOB,
    `jobs/${trial.submission.id}-1`,
    `jobs/${task.id}-make`,
    indexOf(judged),
    OWNER,
    'admin/names/bob',
    'admin/names/crew',
  ];
  const site = await damaged(Object.fromEntries(lost.map((path) => [path, null])));
  const before = await listing(site.data);
  const { faults } = await check(site);
  expect(faults.map(({ remedy }) => remedy)).toEqual(lost.map(() => 'Run "epm fsck --repair".'));
  expect(await listing(site.data)).toEqual(before);

  expect(await check(site, true)).toMatchObject({ faults: [], repaired: faults });
  expect(Object.keys(await listing(site.data))).toEqual(Object.keys(await listing(sound.data)));
  expect(await site.store.jobs.find(JOB.slice('jobs/'.length))).toEqual({
    ...waiting,
    requestId: expect.any(String),
  });
});

it('waits for a submit that it has met halfway', async () => {
  const site = await sound.clone();
  const { steps } = site.prepare();
  for (const step of steps.slice(0, -1)) await step();
  const looks = vi.spyOn(site.store.jobs, 'find');
  const checking = checkSite(site.store, { patienceMs: 60_000 });
  await vi.waitFor(() => expect(looks.mock.calls.length).toBeGreaterThan(5), { timeout: 30_000 });
  await steps.at(-1)();
  expect((await checking).faults).toEqual([]);
});
