import { LRUCache } from 'lru-cache';
import { addDays, hasClosed, type Terms, termsOf } from '#libs/projects';
import {
  type Entry,
  firstVerdictOf,
  type Ledger,
  type Mark,
  type Override,
  type Participant,
  type Plan,
  type SetProblem,
  type Sitting,
  type Stamp,
} from '#libs/store';
import { isFree } from '#libs/submissions';
import { currentMark, entriesOf, type MarkOf, roundPoints, worthOf } from '../worth.js';

const DAY_MS = 24 * 3600_000;

/** Why a submission does or does not take part in a grade. A compile or judge error is "free". */
export type Status = 'judged' | 'pending' | 'free' | 'after-closing' | 'over-limit';

export interface GradedSubmit {
  entry: Entry;
  mark: Mark | undefined;
  status: Status;
  daysLate: number;
  /** Before and after the late penalty. */
  earned: number;
  points: number;
}

/** One student's result for one problem. */
export interface Grade {
  terms: Terms;
  /** The oldest first. */
  submits: GradedSubmit[];
  /** How many of them use up the limit. */
  used: number;
  /** The best or the last. */
  counted: GradedSubmit | undefined;
  override: (Override & Stamp) | undefined;
  /** Null where there is nothing to grade yet. */
  points: number | null;
}

/** A zone's rules are slow to apply, and a whole class shares a few deadlines. */
const dayEnds = new LRUCache<string, number>({ max: 10_000 });

function endOfLateDay(due: string, days: number, zone: string): number {
  const key = `${due} ${days} ${zone}`;
  const end = dayEnds.get(key) ?? addDays(due, days, zone);
  dayEnds.set(key, end);
  return end;
}

/** How many of the zone's calendar days have begun since `due`. */
export function daysLate(due: string | null, ms: number, zone: string): number {
  if (due === null || ms <= Date.parse(due)) return 0;
  // Clock changes keep the answer within a day of this guess.
  let days = Math.max(1, Math.floor((ms - Date.parse(due)) / DAY_MS) - 1);
  while (endOfLateDay(due, days, zone) < ms) days += 1;
  return days;
}

export function gradeOf(
  { plan, ledger }: { plan: Plan; ledger: Ledger },
  place: { sitting: Sitting; set: SetProblem },
  participant: Participant,
  markOf: MarkOf = currentMark,
): Grade {
  const { sitting, set } = place;
  const terms = termsOf(plan, place, participant);
  let used = 0;
  const statusOf = (entry: Entry, mark: Mark | undefined): Status => {
    if (hasClosed(terms, entry.receivedMs)) return 'after-closing';
    if (isFree(mark?.verdict)) return 'free';
    if (used === terms.submitLimit) return 'over-limit';
    // One that was free stays so, or a rejudge would put the submit that replaced it over the limit.
    if (!isFree(firstVerdictOf(entry))) used += 1;
    return mark ? 'judged' : 'pending';
  };
  const submits = entriesOf(ledger, participant, set).map((entry): GradedSubmit => {
    const mark = markOf(entry);
    const days = daysLate(terms.due, entry.receivedMs, plan.settings.zone);
    const earned = mark ? worthOf(mark, set.points) : 0;
    const points = roundPoints(earned * Math.max(0, 1 - (days * sitting.latePercent) / 100));
    return { entry, mark, status: statusOf(entry, mark), daysLate: days, earned, points };
  });

  const counted = submits
    .filter(({ status }) => status === 'judged')
    .reduce<GradedSubmit | undefined>(
      (kept, next) =>
        kept && sitting.counts === 'best' && kept.points >= next.points ? kept : next,
      undefined,
    );
  const override = plan.override(participant.id, set.problem);
  const hasOnlyMiscompiled = submits.some(
    ({ status, mark }) => status === 'free' && mark?.verdict === 'CE',
  );
  const points = override?.points ?? counted?.points ?? (hasOnlyMiscompiled ? 0 : null);
  return { terms, submits, used, counted, override, points };
}
