import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import type { Lists } from '#libs/projects';
import type { Plan, SetProblem, Sitting } from '#libs/store';
import { type Plans, requireRole } from '../plans.js';
import {
  pick,
  requireUnset,
  type SettingProblems,
  type WantedProblem,
} from '../setting-problems.js';
import { freshName, requireSound, typedAssignment, typedProblem } from './assignment-form.js';
import { assignmentNamed, type Course, type Typed } from './courses.js';

const MAX_PROBLEMS = 200;

export interface AddedProblems {
  count: number;
  /** A sentence for each that could not be added. */
  leftOut: string[];
}

function rearranged(problems: SetProblem[], { up, down, remove }: Typed): SetProblem[] {
  const kept = problems.filter(({ problem }) => problem !== remove);
  const from = kept.findIndex(({ problem }) => problem === (up ?? down));
  if (from >= 0) kept.splice(Math.max(0, from + (up ? -1 : 1)), 0, ...kept.splice(from, 1));
  return kept;
}

function whyLeftOut({ plan, project }: Course, wanted: WantedProblem): string {
  const { problem } = wanted;
  const sitting = plan.placeOf(problem as Name)?.sitting;
  if (sitting) return `${problem} is set in ${sitting.title} already.`;
  if (wanted.project === null) return `${problem} is in no project yet: push it to ${project}.`;
  if (wanted.project === project) return `${project} has no problem ${problem}.`;
  return `${problem} cannot be copied from ${wanted.project}: that takes the privilege copy-from, and a name that no problem of ${project} has.`;
}

function requireRoom({ problems }: Sitting, more: number): void {
  if (problems.length + more > MAX_PROBLEMS)
    throw new Refusal('too-large', `An assignment may have ${MAX_PROBLEMS} problems.`);
}

/** What a course's owners do to its assignments. */
export class Assignments {
  constructor(
    private readonly plans: Plans,
    private readonly setting: SettingProblems,
    private readonly lists: Lists,
  ) {}

  async create(course: Course, typed: Typed): Promise<Name> {
    const { name } = await this.put(course, (plan) => {
      const fields = typedAssignment(plan, typed);
      return { ...fields, name: freshName(plan, fields.title), problems: [] };
    });
    return name;
  }

  async edit(course: Course, name: string, typed: Typed): Promise<void> {
    await this.put(course, (plan) => ({
      ...assignmentNamed(plan, name),
      ...typedAssignment(plan, typed),
    }));
  }

  /** Saves each problem's points and times. `up`, `down` or `remove` may name one besides. */
  async editProblems(course: Course, name: string, typed: Typed): Promise<void> {
    await this.put(course, (plan) => {
      const sitting = assignmentNamed(plan, name);
      const problems = rearranged(sitting.problems, typed).map((set) =>
        typedProblem(set, typed, plan.settings.zone),
      );
      return { ...sitting, problems };
    });
  }

  /** Copies in those of other projects. Refuses only where none can be added. */
  async add(course: Course, name: string, wanted: WantedProblem[]): Promise<AddedProblems> {
    const { keys, leftOut: rest } = pick(await this.setting.choices(course), wanted);
    const leftOut = rest.map((one) => whyLeftOut(course, one));
    requireRoom(assignmentNamed(course.plan, name), keys.length);
    if (keys.length === 0)
      throw new Refusal('invalid', leftOut.join(' ') || 'Choose at least one problem.');
    const gathered = await this.setting.gather(course, keys);
    await this.put(course, (plan) => {
      const sitting = assignmentNamed(plan, name);
      requireRoom(sitting, gathered.length);
      requireUnset(
        plan,
        gathered.map(({ problem }) => problem),
      );
      return { ...sitting, problems: [...sitting.problems, ...gathered] };
    });
    return { count: gathered.length, leftOut };
  }

  async addList(course: Course, name: string, ref: string): Promise<AddedProblems> {
    requireRole(course, ['owner']);
    const { entries } = await this.lists.open(course.actor, ref);
    if (entries.length === 0) throw new Refusal('invalid', `The list ${ref} has no problems.`);
    return this.add(course, name, entries);
  }

  /** Its extensions go. Submissions and overrides stay, and count if their problem is set again. */
  remove(course: Course, name: string): Promise<void> {
    return this.plans.change(course, ['owner'], (plan) => [
      { type: 'remove-sitting', sitting: assignmentNamed(plan, name).name },
    ]);
  }

  private async put(course: Course, make: (plan: Plan) => Sitting): Promise<Sitting> {
    let sitting!: Sitting;
    await this.plans.change(course, ['owner'], (plan) => {
      sitting = make(plan);
      requireSound(plan, sitting);
      return [{ type: 'sitting', sitting }];
    });
    return sitting;
  }
}
