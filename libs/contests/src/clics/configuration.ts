/* The objects that are set before a contest, and its state. */
import { LANGUAGES, MAX_SOURCE_BYTES } from '#libs/judge';
import { clockOf, type ContestPlan } from '#libs/projects';
import { VERDICT_NAMES, VERDICTS } from '#libs/scoring';
import { isFree } from '#libs/submissions';
import { labelOf } from '../contest/board.js';
import { formatReltime } from '../standings/reltime.js';
import { type ClicsObject, clicsId, groupId, languageId, problemId, timeOf } from './forms.js';
import type { ContestView } from './view.js';

export function contestOf(plan: ContestPlan): ClicsObject {
  const { startMs, freezeMs, endMs } = clockOf(plan);
  const { title, ranking, penaltyMinutes } = plan.settings;
  return {
    id: clicsId(plan.project),
    name: title,
    formal_name: title,
    start_time: timeOf(startMs),
    duration: formatReltime(endMs - startMs),
    scoreboard_freeze_duration: freezeMs === null ? null : formatReltime(endMs - freezeMs),
    scoreboard_type: ranking === 'points' ? 'score' : 'pass-fail',
    ...(ranking === 'icpc' && { penalty_time: formatReltime(penaltyMinutes * 60_000) }),
  };
}

/** To call a contest finalized is to promise that it never changes, and a rejudge may always come. */
export function stateOf({ board, plan, nowMs }: ContestView): Record<string, string | null> {
  const oncePast = (ms: number | null): string | null =>
    ms !== null && ms <= nowMs ? timeOf(ms) : null;
  const frozen = oncePast(board.clock.freezeMs);
  return {
    started: oncePast(board.clock.startMs),
    frozen,
    ended: oncePast(board.clock.endMs),
    thawed: frozen && plan.thawedAt && timeOf(Date.parse(plan.thawedAt)),
    finalized: null,
    end_of_updates: null,
  };
}

export const judgementTypesOf = ({ isByPoints }: ContestView): ClicsObject[] =>
  VERDICTS.map((id) => ({
    id,
    name: VERDICT_NAMES[id],
    ...(!isByPoints && { penalty: id !== 'AC' && !isFree(id) }),
    solved: id === 'AC',
  }));

export const languages = (): ClicsObject[] =>
  LANGUAGES.map(({ id, name, extensions }) => ({
    id: languageId(id),
    name,
    entry_point_required: false,
    extensions,
  }));

export function problemsOf({ problems, manifests, isByPoints }: ContestView): ClicsObject[] {
  return problems.map(({ problem, points }, ordinal) => {
    const manifest = manifests.get(problem);
    return {
      id: problemId(problem),
      label: labelOf(ordinal),
      name: manifest?.title || problem,
      ordinal,
      ...(manifest && {
        time_limit: Math.round(manifest.limits.cpuMs.native) / 1000,
        memory_limit: Math.ceil(manifest.limits.memoryMb),
        output_limit: Math.ceil(manifest.limits.outputKb / 1024),
      }),
      code_limit: MAX_SOURCE_BYTES / 1024,
      test_data_count: manifest?.submit.tests.length ?? 0,
      ...(isByPoints && { max_score: points }),
    };
  });
}

export const sectionsOf = (plan: ContestPlan): string[] =>
  [...new Set(plan.solvers().map(({ section }) => section))].filter((section) => section !== '');

export const groupsOf = ({ plan }: ContestView): ClicsObject[] =>
  sectionsOf(plan).map((name) => ({ id: groupId(name), name }));

export const teamsOf = ({ plan }: ContestView): ClicsObject[] =>
  plan.solvers().map(({ id, name, section }) => ({
    id,
    label: id,
    name,
    group_ids: section === '' ? [] : [groupId(section)],
  }));

/** The viewer's own, and no other. */
export function accountsOf({ viewer: { user, team }, isJury }: ContestView): ClicsObject[] {
  const type = isJury ? 'admin' : team && 'team';
  return user ? [{ id: clicsId(user), username: user, type, team_id: team }] : [];
}
