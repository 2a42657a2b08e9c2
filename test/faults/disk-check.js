/* Reads the data directory as docs/data-format.md describes it, with none of EPM's own code. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROBLEM } from './entries.js';

const solutions = (data) => join(data, 'solutions', PROBLEM.project, PROBLEM.problem);
const list = (directory) => (existsSync(directory) ? readdirSync(directory) : []);
const read = (...path) => (existsSync(join(...path)) ? readFileSync(join(...path), 'utf8') : null);
const judgementsIn = (directory) => list(directory).filter((name) => /^\d+$/.test(name));

export function isJudged(data, { account, ids }) {
  return ids.length > 0 && judgementsIn(join(solutions(data), account, ids[0])).length > 0;
}

/** The IDs under which this very source is stored. */
function copiesOf(data, { account, fileName, source }) {
  const directory = join(solutions(data), account);
  return list(directory).filter((id) => read(directory, id, fileName) === source);
}

function verdictIn(judgement) {
  try {
    return JSON.parse(read(judgement, '+judgement+')).result.verdict;
  } catch {
    return 'unreadable';
  }
}

/** The first way in which a judgement is not the entry's own, if any. */
function flawIn(judgement, entry) {
  const verdict = verdictIn(judgement);
  if (verdict !== entry.verdict) return `its verdict is ${verdict}, not ${entry.verdict}`;
  for (const [test, expected] of Object.entries(entry.tests)) {
    const found = {
      sout: read(judgement, `${test}.sout`),
      score: read(judgement, `${test}.score`)?.split('\n')[0] ?? null,
    };
    for (const kind of ['sout', 'score']) {
      if (found[kind] === expected[kind]) continue;
      const [is, ought] = [found[kind], expected[kind]].map((text) => JSON.stringify(text));
      return `${test}.${kind} is ${is}, not ${ought}`;
    }
  }
  const isForeign = (name) => !(/^(.*)\.(?:sout|score)$/.exec(name)[1] in entry.tests);
  const foreign = list(judgement)
    .filter((name) => /\.(sout|score)$/.test(name))
    .find(isForeign);
  return foreign && `it has ${foreign}, of a test that it cannot have run`;
}

/** Yields `[count, reason]`, at most once for each count. */
function* findingsOf(data, entry) {
  const copies = copiesOf(data, entry);
  const [id] = entry.ids;
  if (!id) {
    if (copies.length > 0) yield ['storedUnacknowledged', `it is stored as ${copies.join(', ')}`];
    return;
  }
  const directory = join(solutions(data), entry.account, id);
  const judgements = judgementsIn(directory);
  if (!copies.includes(id) || !read(directory, '+submission+')) {
    yield ['lost', `it is not stored as ${id}`];
  } else if (judgements.length === 0) yield ['lost', `${id} has no judgement`];

  const ids = [...new Set([...entry.ids, ...copies])];
  if (ids.length > 1) yield ['duplicated', `it is ${ids.join(' and ')}`];
  else if (judgements.length > 1) yield ['duplicated', `${id} has ${judgements.length} judgements`];

  const flaw = judgements.map((number) => flawIn(join(directory, number), entry)).find(Boolean);
  if (flaw) yield ['wrong', `${id}: ${flaw}`];
}

/** Counts the entries that fared ill, and gives a line on each. */
export function checkDisk(data, entries) {
  const accepted = entries.filter(({ ids }) => ids.length > 0).length;
  const counts = { accepted, lost: 0, duplicated: 0, wrong: 0, storedUnacknowledged: 0 };
  const complaints = [];
  for (const entry of entries) {
    for (const [count, reason] of findingsOf(data, entry)) {
      counts[count]++;
      complaints.push(`${count}: ${entry.key} of ${entry.account}: ${reason}`);
    }
  }
  return { counts, complaints };
}
