import { expect, it } from 'vitest';
import { directoryOf } from '../support/environment.js';
import { checkDisk } from './disk-check.js';
import { Entries } from './entries.js';

const entries = new Entries()
  .ordinary(7)
  .map((entry) => ({ ...entry, ids: [`id${entry.serial}`] }));
const [right, wrong] = entries;
const broken = entries.find(({ verdict }) => verdict === 'CE');
const CLEAN = { accepted: 7, lost: 0, duplicated: 0, wrong: 0, storedUnacknowledged: 0 };

const at = ({ account, ids }, path) => `solutions/course/sum/${account}/${ids[0]}/${path}`;
const record = (verdict) => JSON.stringify({ result: { verdict } });

function judgementOf(entry, number = 1) {
  const files = { [at(entry, `${number}/+judgement+`)]: record(entry.verdict) };
  for (const [test, { sout, score }] of Object.entries(entry.tests)) {
    files[at(entry, `${number}/${test}.sout`)] = sout;
    files[at(entry, `${number}/${test}.score`)] = `${score}\n\nDetails.\n`;
  }
  return files;
}

const filesOf = (entry) => ({
  [at(entry, entry.fileName)]: entry.source,
  [at(entry, '+submission+')]: '{}',
  ...judgementOf(entry),
});
const without = (files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));

async function check(changes, sent = entries) {
  const data = await directoryOf(Object.assign({}, ...entries.map(filesOf), changes));
  return checkDisk(data, sent);
}

it('finds nothing amiss where each submission has its own one judgement', async () => {
  expect(new Set(entries.map(({ verdict }) => verdict)).size).toBe(6);
  expect(await check({})).toEqual({ counts: CLEAN, complaints: [] });
});

it.each([
  ['lost', 'is missing', without(filesOf(right))],
  ['lost', 'has no record', { [at(right, '+submission+')]: null }],
  ['lost', 'has a torn source', { [at(right, 'sum.py')]: right.source.slice(0, -1) }],
  ['lost', 'has no judgement', without(judgementOf(right))],
  ['duplicated', 'is stored twice', filesOf({ ...right, ids: ['again'] })],
  ['duplicated', 'is judged twice', judgementOf(right, 2)],
  ['wrong', 'has a Judge Error', { [at(right, '1/+judgement+')]: record('JE') }],
  ['wrong', 'has a torn judgement', { [at(right, '1/+judgement+')]: '{' }],
  ['wrong', 'has an empty score', { [at(right, '1/00-000-sum.score')]: '' }],
  ['wrong', 'lacks an output', { [at(right, '1/01-000-sum.sout')]: null }],
  ['wrong', "has another's score", { [at(right, '1/01-000-sum.score')]: 'Format Error\n' }],
  [
    'wrong',
    "has another's output, with the same answer",
    { [at(right, '1/00-000-sum.sout')]: wrong.tests['00-000-sum'].sout },
  ],
  ['wrong', 'has output and did not compile', { [at(broken, '1/00-000-sum.sout')]: '3\n' }],
])('counts as %s a submission that %s', async (count, _, changes) => {
  expect(await check(changes)).toEqual({
    counts: { ...CLEAN, [count]: 1 },
    complaints: [expect.stringMatching(`^${count}: entry-`)],
  });
});

it('counts as duplicated a key that was answered with two IDs, but not with one twice', async () => {
  const sent = [
    { ...right, ids: ['id1', 'other'] },
    { ...wrong, ids: ['id2', 'id2'] },
  ];
  expect((await check({}, sent)).counts).toEqual({ ...CLEAN, accepted: 2, duplicated: 1 });
});

it('minds a refused submission only if it was stored', async () => {
  const [sent, none] = [[{ ...right, ids: [] }], { ...CLEAN, accepted: 0 }];
  expect((await check(without(filesOf(right)), sent)).counts).toEqual(none);
  expect((await check({}, sent)).counts).toEqual({ ...none, storedUnacknowledged: 1 });
});
