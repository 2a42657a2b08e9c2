import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import { Access, type Projects } from '#libs/projects';
import type { Plan, ProblemKey, SetProblem, Store } from '#libs/store';
import { type Entered, requireRole } from './plans.js';

const DEFAULT_POINTS = 100;

export interface Choice extends ProblemKey {
  title: string;
}

/** A problem as a form or a list names it. An account's own has no project. */
export interface WantedProblem {
  project: string | null;
  problem: string;
}

/** Brings problems into an assignment or a contest. */
export class SettingProblems {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    private readonly projects: Projects,
  ) {
    this.access = new Access(store);
  }

  /** The project's problems that are not set yet, then those that could be copied from others. */
  async choices(entered: Entered): Promise<Choice[]> {
    requireRole(entered, ['owner']);
    const visible = await this.access.visibleProblems(entered.actor);
    const own = visible.filter(({ project }) => project === entered.project);
    const taken = new Set(own.map(({ problem }) => problem));
    return [
      ...own.filter(({ problem }) => !entered.plan.placeOf(problem)),
      ...visible.filter(({ problem, may }) => !taken.has(problem) && may('copy-from')),
    ].map(({ project, problem, version }) => ({ project, problem, title: version.manifest.title }));
  }

  /** Copies in those of other projects, and returns all as they would be set. */
  async gather(entered: Entered, keys: readonly ProblemKey[]): Promise<SetProblem[]> {
    requireRole(entered, ['owner']);
    const { actor, project } = entered;
    const gathered: SetProblem[] = [];
    for (const key of keys) {
      const { problem } = key;
      if (gathered.some((set) => set.problem === problem)) continue;
      if (key.project !== project) await this.projects.copy(actor, key, project);
      const version = await this.store.problems.latest({ project, problem });
      if (!version) throw new Refusal('invalid', `${project} has no problem ${problem}.`);
      const whole = version.manifest.groups.find(({ parent }) => parent === null);
      const since = (await this.store.problems.removal({ project, problem }))?.at;
      gathered.push({ problem, points: whole?.points ?? DEFAULT_POINTS, since });
    }
    return gathered;
  }
}

/** For the step that sets problems: a submission must belong to one sitting alone. */
export function requireUnset(plan: Plan, problems: readonly Name[]): void {
  for (const problem of problems) {
    const sitting = plan.placeOf(problem)?.sitting;
    if (sitting) throw new Refusal('conflict', `${problem} is set in ${sitting.title} already.`);
  }
}

/** The wanted problems that are among the choices, in order and each name once, and the rest. */
export function pick(
  choices: readonly Choice[],
  wanted: readonly WantedProblem[],
): { keys: ProblemKey[]; leftOut: WantedProblem[] } {
  const keys: ProblemKey[] = [];
  const leftOut = [];
  for (const one of wanted) {
    const key = choices.find(
      ({ project, problem }) => project === one.project && problem === one.problem,
    );
    if (key && !keys.some(({ problem }) => problem === key.problem)) keys.push(key);
    else leftOut.push(one);
  }
  return { keys, leftOut };
}
