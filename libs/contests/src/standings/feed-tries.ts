import { roundPoints } from '../worth.js';
import type { Try } from './cell.js';
import type { FeedContest } from './feed-contest.js';
import type { FeedObject } from './feed-objects.js';

type Judgement = FeedObject<'judgements'>;

/** The types that CLICS knows, for a feed that does not say what they mean. */
const SOLVING = ['AC', 'APE'];
const FREE = ['CE', 'CTL', 'JE', 'SE', 'CS'];
const REJECTING = [
  ...['RE', 'WA', 'TLE', 'RTE', 'OLE', 'PE', 'EO', 'IO', 'NO', 'WTL', 'ILE', 'MLE', 'SV', 'IF'],
  ...['TCO', 'TWA', 'TPE', 'TEO', 'TIO', 'TNO', 'RCO', 'RWA', 'RPE', 'REO', 'RIO', 'RNO'],
];

/** By their IDs where those count up, as most systems' do, and else as the feed first told of them. */
function inOrder<T extends { id: string }>(objects: ReadonlyMap<string, T>): T[] {
  const all = [...objects.values()];
  if (!all.every(({ id }) => /^\D*\d{1,15}$/.test(id))) return all;
  const numberOf = ({ id }: T): number => Number(id.replace(/^\D*/, ''));
  return all.sort((a, b) => numberOf(a) - numberOf(b));
}

function supersedes(next: Judgement, known: Judgement): boolean {
  if (Boolean(next.current) !== Boolean(known.current)) return Boolean(next.current);
  const lead = (field: 'start_time' | 'start_contest_time'): number =>
    (next[field] ?? NaN) - (known[field] ?? NaN);
  return (lead('start_time') || lead('start_contest_time') || 0) >= 0;
}

/** By submission: the one that is called current, or else the latest. */
function currentJudgements(contest: FeedContest): Map<string, Judgement> {
  const current = new Map<string, Judgement>();
  for (const judgement of inOrder(contest.all('judgements'))) {
    if ((judgement.current ?? judgement.valid) === false) continue;
    const known = current.get(judgement.submission_id);
    if (!known || supersedes(judgement, known)) current.set(judgement.submission_id, judgement);
  }
  return current;
}

function outcomeOf(contest: FeedContest, judgement: Judgement | undefined): Try['outcome'] {
  const id = judgement?.judgement_type_id ?? judgement?.simplified_judgement_type_id;
  if (!judgement || !id) return 'pending';
  const type = contest.all('judgement-types').get(id);
  if (!type && ![SOLVING, FREE, REJECTING].some((known) => known.includes(id)))
    throw contest.fault(judgement.line, `the feed does not say what judgement type "${id}" is`);
  if (type?.solved ?? SOLVING.includes(id)) return 'solved';
  return (type?.penalty ?? !FREE.includes(id)) ? 'rejected' : 'free';
}

function msOf(contest: FeedContest, submission: FeedObject<'submissions'>): number {
  const start = contest.settings?.start_time ?? NaN;
  const ms = submission.contest_time ?? (submission.time ?? NaN) - start;
  if (!Number.isNaN(ms)) return ms;
  throw contest.fault(submission.line, 'there is no contest_time, nor a start_time to count from');
}

/** Whether its team or its problem has been removed, or never was in the feed. */
export function isStray(contest: FeedContest, submission: FeedObject<'submissions'>): boolean {
  const { team_id: team, problem_id: problem } = submission;
  if (team && !contest.all('teams').has(team)) return true;
  return contest.mentions('problems') && !contest.all('problems').has(problem);
}

/** The submissions that a team made to one of the contest's problems, within its time. */
export function* triesOf(contest: FeedContest): Generator<Try> {
  const judgements = currentJudgements(contest);
  const duration = contest.settings?.duration ?? Infinity;
  const isByPoints = contest.settings?.scoreboard_type === 'score';
  for (const submission of inOrder(contest.all('submissions'))) {
    const { id, team_id: team, problem_id: problem } = submission;
    const set = contest.all('problems').get(problem);
    if (!team || isStray(contest, submission)) continue;
    const ms = msOf(contest, submission);
    if (ms < 0 || ms >= duration) continue;
    const judgement = judgements.get(id);
    const outcome = outcomeOf(contest, judgement);
    const points = roundPoints(
      judgement?.score ?? (outcome === 'solved' ? (set?.max_score ?? 0) : 0),
    );
    // A score contest has no penalties, so a type without one may still bring points.
    const isScoring = isByPoints && outcome === 'free' && points > 0;
    yield { id, team, problem, ms, outcome: isScoring ? 'rejected' : outcome, points };
  }
}
