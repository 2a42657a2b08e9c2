import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Standings } from './standings.js';

const TEAMS = ['Zoë', 'ada', 'Émile', 'Bob'].map((name, index) => ({ id: `t${index}`, name }));
const PROBLEMS = ['a', 'b'];

const result = fc.record({
  outcome: fc.constantFrom('pending', 'solved', 'rejected', 'free'),
  points: fc.constantFrom(0, 0.1, 0.2, 0.3, 100),
});
/** Times are few, so that teams tie often. */
const tries = fc.uniqueArray(
  fc.record({
    team: fc.constantFrom(...TEAMS.map(({ id }) => id)),
    problem: fc.constantFrom(...PROBLEMS),
    ms: fc.constantFrom(0, 59_999, 60_000, 61_000, 1_260_000, 1_260_001),
  }),
  { minLength: 1, maxLength: 20, size: 'max', selector: (each) => JSON.stringify(each) },
);
/** A try that comes again has been judged, or rejudged. */
const arrivals = fc.array(fc.tuple(fc.nat(), result), { maxLength: 50, size: 'max' });

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function recount(all, ranking) {
  const totals = TEAMS.map((team) => {
    const cells = PROBLEMS.map((problem) => {
      const judged = all
        .filter((each) => each.team === team.id && each.problem === problem)
        .filter(({ outcome }) => outcome === 'solved' || outcome === 'rejected')
        .sort((a, b) => a.ms - b.ms);
      const solvedAt = judged.findIndex(({ outcome }) => outcome === 'solved');
      const best = ranking === 'points' ? Math.max(0, ...judged.map(({ points }) => points)) : 0;
      const scoring =
        ranking === 'icpc'
          ? judged[solvedAt]
          : judged.find(({ points }) => best && points === best);
      const minute = scoring ? Math.floor(scoring.ms / 60_000) : 0;
      const cost = ranking === 'icpc' && scoring ? minute + 20 * solvedAt : 0;
      return { solved: Number(solvedAt >= 0), tenths: Math.round(best * 10), minute, cost };
    });
    const [solved, minutes, tenths] = ['solved', 'cost', 'tenths'].map((key) =>
      sum(cells.map((cell) => cell[key])),
    );
    const merit = ranking === 'icpc' ? solved * 1000 - minutes : tenths;
    const last = Math.max(...cells.map(({ minute }) => minute));
    return { team, solved, minutes, points: tenths / 10, worth: merit * 1000 - last };
  });
  return totals
    .map(({ worth, ...row }) => ({
      ...row,
      rank: 1 + totals.filter((other) => other.worth > worth).length,
    }))
    .sort((a, b) => a.rank - b.rank || a.team.name.localeCompare(b.team.name, 'en-US'));
}

function firstSolve(all, problem) {
  const earliest = (wanted) =>
    Math.min(...all.filter((t) => t.problem === problem && t.outcome === wanted).map((t) => t.ms));
  const solved = earliest('solved');
  return solved < Infinity && solved <= earliest('pending') ? solved : null;
}

it.each(['icpc', 'points'])('ranks by %s as a recount does, as results come', (ranking) => {
  const property = fc.property(tries, arrivals, (submitted, results) => {
    const standings = new Standings({ ranking, penaltyMinutes: 20 }, TEAMS);
    const current = new Map();
    for (const [choice, outcome] of results) {
      const index = choice % submitted.length;
      current.set(index, { id: String(index), ...submitted[index], ...outcome });
      standings.put(current.get(index));
      // Sometimes several come between two reads.
      if (choice % 3 === 0) continue;
      const all = [...current.values()];
      expect(standings.rows()).toMatchObject(recount(all, ranking));
      for (const problem of PROBLEMS)
        expect(standings.firstSolveMs(problem)).toBe(firstSolve(all, problem));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

it('says whether a result was news', () => {
  const standings = new Standings({ ranking: 'icpc', penaltyMinutes: 20 }, TEAMS);
  const attempt = { id: '1', team: 't0', problem: 'a', ms: 0, outcome: 'pending', points: 0 };
  const puts = [attempt, attempt, { ...attempt, outcome: 'solved' }, { ...attempt, team: 'none' }];
  expect(puts.map((each) => standings.put(each))).toEqual([true, false, true, false]);
});
