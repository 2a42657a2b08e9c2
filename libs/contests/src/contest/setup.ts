import { requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type ContestPlan, type Lists, sittingOf } from '#libs/projects';
import type { ProblemKey, SetProblem } from '#libs/store';
import { type Plans, requireRole } from '../plans.js';
import { type Choice, pick, requireUnset, type SettingProblems } from '../setting-problems.js';
import { typedNumber } from '../typed.js';
import type { InContest } from './problems.js';
import { changeSettings, type SettingsForm } from './settings.js';

const MOST_PROBLEMS = 100;
const MOST_POINTS = 1_000_000;

export interface Offers {
  problems: Choice[];
  lists: string[];
}

function requireRoom(plan: ContestPlan, more: number): void {
  if (sittingOf(plan).problems.length + more > MOST_PROBLEMS)
    throw new Refusal('too-large', `A contest may have ${MOST_PROBLEMS} problems.`);
}

function indexOf(problems: readonly SetProblem[], name: string): number {
  const index = problems.findIndex(({ problem }) => problem === name);
  if (index < 0) throw new Refusal('conflict', 'That problem is not in the contest.');
  return index;
}

/** What the jury settles: times, rules and problems. */
export class ContestSetup {
  constructor(
    private readonly plans: Plans,
    private readonly setting: SettingProblems,
    private readonly lists: Lists,
  ) {}

  save(entered: InContest, form: SettingsForm): Promise<void> {
    return this.plans.change(entered, ['owner'], (plan) => changeSettings(plan, form, Date.now()));
  }

  async offers(entered: InContest): Promise<Offers> {
    const problems = await this.setting.choices(entered);
    const lists = await this.lists.all(entered.actor);
    const usable = lists.filter(({ entries }) => entries.some(({ project }) => project));
    return { problems, lists: usable.map(({ ref }) => ref) };
  }

  /** Those of other projects are copied in. */
  async add(entered: InContest, keys: readonly ProblemKey[]): Promise<void> {
    requireRole(entered, ['owner']);
    requireReadWrite(entered.actor);
    if (keys.length === 0) throw new Refusal('invalid', 'Tick the problems to add first.');
    const names = keys.map(({ problem }) => problem);
    const twin = names.find((name, index) => names.indexOf(name) < index);
    if (twin) throw new Refusal('invalid', `Two of those problems are called ${twin}. Choose one.`);
    const check = (plan: ContestPlan): void => {
      requireUnset(plan, names);
      requireRoom(plan, names.length);
    };
    // Also before anything is copied.
    check(entered.plan);
    const gathered = await this.setting.gather(entered, keys);
    await this.arrange(entered, (problems, plan) => {
      check(plan);
      return [...problems, ...gathered];
    });
  }

  /** Adds a list's problems in its order, and returns those of them that it could not. */
  async addList(entered: InContest, ref: string): Promise<string[]> {
    const choices = await this.setting.choices(entered);
    const { entries } = await this.lists.open(entered.actor, ref);
    const { keys, leftOut } = pick(choices, entries);
    if (keys.length === 0) throw new Refusal('invalid', `${ref} has no problem that can be added.`);
    await this.add(entered, keys);
    return leftOut.map(({ problem }) => problem);
  }

  /** The project keeps it, and what was submitted to it. */
  remove(entered: InContest, name: string): Promise<void> {
    return this.arrange(entered, (problems) => problems.toSpliced(indexOf(problems, name), 1));
  }

  move(entered: InContest, name: string, by: 1 | -1): Promise<void> {
    return this.arrange(entered, (problems) => {
      const from = indexOf(problems, name);
      const moved = problems.slice(from, from + 1);
      return problems.toSpliced(from, 1).toSpliced(Math.max(from + by, 0), 0, ...moved);
    });
  }

  /** A problem for which nothing is typed keeps its points. */
  setPoints(entered: InContest, typed: (problem: string) => string | undefined): Promise<void> {
    return this.arrange(entered, (problems) =>
      problems.map((set) => {
        const what = `the points of ${set.problem}`;
        const points = typedNumber(typed(set.problem), what, { most: MOST_POINTS });
        return { ...set, points: points ?? set.points };
      }),
    );
  }

  private arrange(
    entered: InContest,
    edit: (problems: readonly SetProblem[], plan: ContestPlan) => SetProblem[],
  ): Promise<void> {
    return this.plans.change(entered, ['owner'], (plan) => {
      const sitting = sittingOf(plan);
      return [{ type: 'sitting', sitting: { ...sitting, problems: edit(sitting.problems, plan) } }];
    });
  }
}
