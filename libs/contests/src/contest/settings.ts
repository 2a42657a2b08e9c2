/* What a contest's Settings form makes of the plan. */
import { Refusal } from '#libs/errors';
import { sha256 } from '#libs/names';
import { clockOf, type ContestClock, type ContestPlan, phaseOf, sittingOf } from '#libs/projects';
import { type ContestSettings, Plan, type PlanChange } from '#libs/store';
import { timeToType, typedLine, typedNumber, typedTime, typedZone } from '../typed.js';

export type SettingsForm = Partial<Record<string, string>>;

const MINUTE_MS = 60_000;
const MOST_MINUTES = 1_000_000;
/** A start that is typed as "now" may be this old by the time it is saved. */
const JUST_NOW_MS = 10 * MINUTE_MS;

const invalid = (message: string): Refusal => new Refusal('invalid', message);

/** The form sends this back, so that a stale one cannot undo another's extension. */
export function settingsStamp(plan: ContestPlan): string {
  return sha256(JSON.stringify([{ ...plan.settings, joinKey: null }, clockOf(plan)])).slice(0, 16);
}

export const hasRevealed = ({ lastReveal, thawedAt }: ContestPlan): boolean =>
  lastReveal !== null || thawedAt !== null;

export const hasEntrants = (plan: ContestPlan): boolean => plan.solvers().length > 0;

function choice<T extends string>(text: string | undefined, what: string, choices: T[]): T {
  const chosen = choices.find((candidate) => candidate === text);
  if (!chosen) throw invalid(`Give ${what} as ${choices.join(' or ')}.`);
  return chosen;
}

function readSettings(plan: ContestPlan, form: SettingsForm): ContestSettings {
  const minutes = (text: string | undefined, what: string): number =>
    typedNumber(text, what, { most: MOST_MINUTES, isWhole: true }) ?? 0;
  const entrants = choice(form.entrants ?? plan.settings.entrants, 'the contestants', [
    'individuals',
    'teams',
  ]);
  if (entrants !== plan.settings.entrants && hasEntrants(plan))
    throw invalid(`The contest has ${plan.settings.entrants} already. Remove them first.`);
  return {
    ...plan.settings,
    title: typedLine(form.title, 'a title'),
    zone: typedZone(form.zone),
    entrants,
    ranking: choice(form.ranking, 'the ranking', ['icpc', 'points']),
    penaltyMinutes: minutes(form.penalty, 'the penalty'),
    freezeMinutes: minutes(form.freeze, 'the freeze'),
    isPublic: !!form.public,
  };
}

/** What the jury may do, but hardly by accident. */
function upsetOf(plan: ContestPlan, next: ContestClock, nowMs: number): string | null {
  const old = clockOf(plan);
  const phase = phaseOf(plan, nowMs);
  const [oldFreezeMs, newFreezeMs] = [old.freezeMs ?? Infinity, next.freezeMs ?? Infinity];
  if (phase === 'waiting')
    return next.startMs < nowMs - JUST_NOW_MS
      ? 'That start has passed, so the problems would show at once.'
      : null;
  const upsets = [
    oldFreezeMs <= nowMs &&
      newFreezeMs > oldFreezeMs &&
      'The scoreboard is frozen, and this would show results that the freeze has kept back.',
    next.startMs !== old.startMs &&
      'The contest has started: moving its start changes every time on the scoreboard.',
    next.endMs < Math.min(old.endMs, nowMs) &&
      'That end has passed: what was submitted since would no longer count.',
    old.endMs <= nowMs &&
      next.endMs > old.endMs &&
      `The contest has ended, and this would open it again${phase === 'final' ? ' to teams that have seen which tests they failed' : ''}.`,
    newFreezeMs < Math.min(oldFreezeMs, nowMs) - MINUTE_MS &&
      'That freeze has passed: it would hide results that the scoreboard has shown.',
  ];
  return upsets.filter(Boolean).join(' ') || null;
}

export function changeSettings(plan: ContestPlan, form: SettingsForm, nowMs: number): PlanChange[] {
  if (form.stamp !== undefined && form.stamp !== settingsStamp(plan))
    throw new Refusal('conflict', 'Someone has changed the settings meanwhile. Nothing was saved.');
  const settings = readSettings(plan, form);
  const [sitting, old] = [sittingOf(plan), clockOf(plan)];
  // Once it has started, a new zone alone must not move the contest.
  const keepsMoments = settings.zone === plan.settings.zone || nowMs >= old.startMs;
  const moment = (text: string | undefined, was: string): string | null =>
    keepsMoments && text === timeToType(was, plan.settings.zone)
      ? was
      : typedTime(text, settings.zone);
  const [opens, closes] = [moment(form.start, sitting.opens), moment(form.end, sitting.closes)];
  if (!opens || !closes) throw invalid('Give a start and an end.');
  const [startMs, endMs] = [Date.parse(opens), Date.parse(closes)];
  if (endMs <= startMs) throw invalid('The end must come after the start.');

  const isSameFreeze = settings.freezeMinutes === plan.settings.freezeMinutes;
  if (hasRevealed(plan) && !(isSameFreeze && startMs === old.startMs && endMs === old.endMs))
    throw invalid('Results have been revealed, so the start, the end and the freeze are fixed.');
  // A freeze that has begun stays where it began, however the end moves.
  if (isSameFreeze && old.freezeMs !== null && old.freezeMs <= nowMs && old.freezeMs < endMs)
    settings.freezeMinutes = Math.ceil((endMs - old.freezeMs) / MINUTE_MS);
  else if (settings.freezeMinutes > Math.ceil((endMs - startMs) / MINUTE_MS))
    throw invalid('The freeze is longer than the contest.');

  const moved = { ...sitting, opens, closes };
  const draft = new Plan(plan.project, settings, plan.begunAt);
  draft.sittings.set(moved.name, moved);
  const upset = upsetOf(plan, clockOf(draft), nowMs);
  if (upset && !form.anyway)
    throw new Refusal(
      'conflict',
      `${upset} Nothing was saved. If you mean it, tick “Save anyway”.`,
    );
  return [
    { type: 'settings', settings },
    { type: 'sitting', sitting: moved },
  ];
}
