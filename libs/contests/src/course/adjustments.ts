import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import { isFor } from '#libs/projects';
import type { Extension, Participant, Plan, SetProblem, Sitting } from '#libs/store';
import { oneLine } from '#libs/text';
import { type Plans, requireRole, STAFF } from '../plans.js';
import { typedDeadline, typedLine, typedNumber } from '../typed.js';
import { roundPoints } from '../worth.js';
import { MAX_POINTS, MAX_SUBMITS } from './assignment-form.js';
import { assignmentNamed, type Course, studentWithId, type Typed } from './courses.js';

export const MAX_OVERRIDE_COMMENT = 1000;
const MAX_DAYS = 365;

const invalid = (message: string): Refusal => new Refusal('invalid', message);

/** Refuses a part that would change nothing, which whoever grants it would not notice. */
function typedExtension(sitting: Sitting, typed: Typed, zone: string): Extension {
  const days = typedNumber(typed.days, 'the extra days', { most: MAX_DAYS, isWhole: true }) ?? 0;
  const until = typedDeadline(typed.until, zone);
  const submits =
    typedNumber(typed.submits, 'the extra submits', { most: MAX_SUBMITS, isWhole: true }) ?? 0;
  const { title, problems, submitLimit } = sitting;
  const deadlines = [sitting, ...problems]
    .flatMap(({ due, closes }) => [due, closes])
    .flatMap((time) => (time ? Date.parse(time) : []));
  if (!days && !until && !submits)
    throw invalid('Give extra days, a new deadline or extra submits.');
  if ((days || until) && deadlines.length === 0)
    throw invalid(`${title} has no due or closing time to extend.`);
  if (until && Date.parse(until) <= Math.min(...deadlines))
    throw invalid(`The new deadline must come after the one that ${title} has.`);
  if (submits && submitLimit === null) throw invalid(`${title} has no limit on submits.`);
  return { days, until, submits };
}

function setProblemNamed(plan: Plan, problem: string): SetProblem {
  const set = plan.placeOf(problem as Name)?.set;
  if (!set) throw new Refusal('conflict', `${problem} is in no assignment.`);
  return set;
}

/** What staff grant one student: an extension, or points in place of the judge's. */
export class Adjustments {
  constructor(private readonly plans: Plans) {}

  /** By address, account or name. */
  studentCalled(course: Course, text = ''): Participant {
    requireRole(course, STAFF);
    const wanted = oneLine(text);
    const having = (field: 'email' | 'account' | 'name'): Participant[] =>
      course.plan.solvers().filter((one) => one[field]?.toLowerCase() === wanted.toLowerCase());
    const [student, another] = new Set([
      ...having('email'),
      ...having('account'),
      ...having('name'),
    ]);
    if (!student) throw invalid(`No student has the address, account or name "${wanted}".`);
    if (another) throw invalid(`Several students are called ${wanted}. Give an address.`);
    return student;
  }

  /** Replaces the extension that the student had. */
  extend(course: Course, id: string, name: string, typed: Typed): Promise<void> {
    return this.plans.change(course, STAFF, (plan) => {
      const [student, sitting] = [studentWithId(plan, id), assignmentNamed(plan, name)];
      if (!isFor(sitting, student))
        throw invalid(`${sitting.title} is not set for the section of ${student.name}.`);
      const extension = typedExtension(sitting, typed, plan.settings.zone);
      return [{ type: 'extension', participant: id, sitting: sitting.name, extension }];
    });
  }

  removeExtension(course: Course, id: string, name: string): Promise<void> {
    return this.plans.change(course, STAFF, (plan) => {
      const [participant, sitting] = [studentWithId(plan, id).id, assignmentNamed(plan, name).name];
      return [{ type: 'extension', participant, sitting, extension: null }];
    });
  }

  /** No penalty is taken off. Returns by how much it passes full marks, as extra credit may. */
  async override(course: Course, id: string, problemName: string, typed: Typed): Promise<number> {
    let excess = 0;
    await this.plans.change(course, STAFF, (plan) => {
      const participant = studentWithId(plan, id).id;
      const { problem, points: outOf } = setProblemNamed(plan, problemName);
      const points = typedNumber(typed.points, 'the points', { most: MAX_POINTS });
      if (points === null) throw invalid('Give the points.');
      const comment = typedLine(typed.comment, 'a comment that says why', MAX_OVERRIDE_COMMENT);
      excess = Math.max(0, roundPoints(points - outOf));
      return [{ type: 'override', participant, problem, override: { points, comment } }];
    });
    return excess;
  }

  removeOverride(course: Course, id: string, problemName: string): Promise<void> {
    return this.plans.change(course, STAFF, (plan) => {
      const participant = studentWithId(plan, id).id;
      const { problem } = setProblemNamed(plan, problemName);
      return [{ type: 'override', participant, problem, override: null }];
    });
  }
}
