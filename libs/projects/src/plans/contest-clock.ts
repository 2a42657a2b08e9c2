import type { Name } from '#libs/names';
import type { ContestSettings, Plan, Sitting } from '#libs/store';

export type ContestPlan = Plan<ContestSettings>;

/** The name of a contest's one sitting, which opens at the start and closes at the end. */
export const CONTEST_SITTING = 'contest' as Name;

/** A contest that has ended is "ended" while its scoreboard is frozen, and then "final". */
export type Phase = 'waiting' | 'running' | 'frozen' | 'ended' | 'final';

export interface ContestClock {
  startMs: number;
  /** Null where there is no freeze. */
  freezeMs: number | null;
  endMs: number;
}

export const isContest = (plan: Plan): plan is ContestPlan => plan.settings.kind === 'contest';

export function sittingOf(plan: ContestPlan): Sitting & { closes: string } {
  const sitting = plan.sittings.get(CONTEST_SITTING);
  if (!sitting?.closes) throw new Error(`The contest ${plan.project} has no start and end.`);
  return { ...sitting, closes: sitting.closes };
}

export function clockOf(plan: ContestPlan): ContestClock {
  const { opens, closes } = sittingOf(plan);
  const [startMs, endMs] = [Date.parse(opens), Date.parse(closes)];
  const { freezeMinutes } = plan.settings;
  const freezeMs = freezeMinutes > 0 ? Math.max(startMs, endMs - freezeMinutes * 60_000) : null;
  return { startMs, freezeMs, endMs };
}

export function phaseOf(plan: ContestPlan, ms = Date.now()): Phase {
  const { startMs, freezeMs, endMs } = clockOf(plan);
  if (ms < startMs) return 'waiting';
  const isFrozen = freezeMs !== null && ms >= freezeMs && plan.thawedAt === null;
  if (ms < endMs) return isFrozen ? 'frozen' : 'running';
  return isFrozen ? 'ended' : 'final';
}
