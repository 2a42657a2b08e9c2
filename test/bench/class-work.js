import { CLASS_SOURCES } from './class-sources.js';
import { entryOf } from './problems.js';
import { range } from './statistics.js';

const TESTS = 20;
const MIX = 'cpp java python cpp java python cpp java python cpp'.split(' ');
const ROOM_FOR_ALL = 100_000;

/** From 3 games to 421, and more in each test than in the one before. */
const gamesIn = (test) => 3 + 3 * test + test ** 2;

function leagueTest(test) {
  const teamCount = 2 + 2 * test;
  const games = range(gamesIn(test)).map((game) => {
    const team = (game * game + 3 * game + test + (game >> 2)) % teamCount;
    return [team, 1 + ((game * 37 + test * 11) % 99)];
  });
  const totals = new Map();
  for (const [team, points] of games) totals.set(team, (totals.get(team) ?? 0) + points);
  const table = [...totals.values()].sort((a, b) => a - b).map((total) => [total]);
  const lines = (rows) => rows.map((row) => `${row.join(' ')}\n`).join('');
  return { input: `${games.length}\n${lines(games)}`, answer: lines(table) };
}

export const LEAGUE = {
  name: 'league',
  statement: 'Read $n$ games, each a team below 100 and its points. Print the totals in order.',
  tests: range(TESTS).map(leagueTest),
};

/** One in each five, at a place that moves, so that every language has its share. */
function flawOf(index) {
  const nth = Math.floor(index / 5);
  if (index % 5 !== Math.floor(nth / 2) % 5) return null;
  return { test: (nth * 7 + 2) % TESTS, crashes: nth % 4 === 3 };
}

/** A submission from each account: 40% C++, 30% Java and 30% Python, and a fifth of them wrong. */
export function classEntries(accounts) {
  return accounts.map((account, index) => {
    const { fileName, write } = CLASS_SOURCES[MIX[index % MIX.length]];
    const flaw = flawOf(index);
    const room = flaw ? gamesIn(flaw.test) - 1 : ROOM_FOR_ALL;
    const source = (serial) => write({ serial, room, crashes: flaw?.crashes });
    const expected = flaw && { verdict: flaw.crashes ? 'RTE' : 'WA', testsRun: flaw.test + 1 };
    return entryOf(LEAGUE, account, fileName, source, expected ?? undefined);
  });
}
