/* What a contest's pages watch. Each is made of only what its viewer may know. */
import {
  type Board,
  isUnanswered,
  labelledProblems,
  mayHear,
  pagesOf,
  type Reader,
  threadsOf,
} from '#libs/contests';
import { type Name, sha256 } from '#libs/names';
import { clockOf, type ContestPlan, phaseOf } from '#libs/projects';
import type { Ledger } from '#libs/store';
import type { Mail, Outline } from './contract.js';

const SPREAD_MS_A_TEAM = 2;
const MOST_SPREAD_MS = 4000;
const LATEST_SHOWN = 160;

export function outlineOf(plan: ContestPlan): Outline {
  const clock = clockOf(plan);
  const teams = plan.solvers().length;
  const [phase, pages] = [phaseOf(plan), pagesOf(teams)];
  const { title, ranking, penaltyMinutes } = plan.settings;
  const problems = labelledProblems(plan, 'public');
  const basis = [clock, phase, pages, title, ranking, penaltyMinutes, problems];
  return {
    ...{ startMs: clock.startMs, endMs: clock.endMs, phase, pages },
    stamp: sha256(JSON.stringify(basis)).slice(0, 16),
    spreadMs: Math.min(Math.floor(teams / 50) * 50 * SPREAD_MS_A_TEAM, MOST_SPREAD_MS),
  };
}

export function mailOf(plan: ContestPlan, reader: Reader): Mail {
  const messages = plan.messages.filter((message) => mayHear(reader, message));
  const isJury = reader.of === 'jury';
  const heard = isJury ? [] : messages.filter(({ from }) => from === null);
  const latest = heard.at(-1)?.text ?? '';
  return {
    count: messages.length,
    heard: heard.length,
    latest: latest.length > LATEST_SHOWN ? `${latest.slice(0, LATEST_SHOWN)}…` : latest,
    unanswered: isJury ? threadsOf(plan, reader).filter(isUnanswered).length : 0,
  };
}

export function workOf(plan: ContestPlan, ledger: Ledger, reader: Reader, account: Name): string {
  if (reader.of === 'public') return '';
  if (reader.of === 'jury') return `${ledger.changes.length}.${plan.revision}`;
  const own = labelledProblems(plan, 'public').flatMap(({ problem }) =>
    ledger.of(account, problem),
  );
  return String(own.reduce((sum, { marks }) => sum + 1 + marks.length, 0));
}

export function placeOf({ standings }: Board, team: string): string {
  const row = standings.rowOf(team);
  if (!row) return '';
  const score =
    standings.rules.ranking === 'points'
      ? `${row.points} points`
      : `${row.solved} solved, ${row.minutes} min`;
  return `${row.team.name}: rank ${row.rank} of ${standings.size}, ${score}`;
}
