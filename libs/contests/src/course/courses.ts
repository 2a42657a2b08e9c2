import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import { Access } from '#libs/projects';
import type { Participant, Plan, Sitting, Store } from '#libs/store';
import { type Entered, type Plans, requireRole, type Role } from '../plans.js';
import { typedLine, typedZone } from '../typed.js';

export type Course = Entered<'course'>;

/** A form's fields. One that was not sent is absent. */
export type Typed = Partial<Record<string, string>>;

export const byText = new Intl.Collator('en', { numeric: true }).compare;

/** In the order in which they open, and then in that in which they were made. */
export function assignmentsOf(plan: Plan): Sitting[] {
  return [...plan.sittings.values()].sort((a, b) => Date.parse(a.opens) - Date.parse(b.opens));
}

export function noSuchAssignment(name: string): Refusal {
  return new Refusal('not-found', `There is no assignment ${name}.`);
}

export function assignmentNamed(plan: Plan, name: string): Sitting {
  const sitting = plan.sittings.get(name as Name);
  if (!sitting) throw noSuchAssignment(name);
  return sitting;
}

/** Finds one who was dropped too, since their work is kept. */
export function studentWithId(plan: Plan, id: string): Participant {
  const student = plan.participants.get(id);
  if (student?.role !== 'solver') throw new Refusal('not-found', 'There is no such student.');
  return student;
}

export function studentSections(plan: Plan): string[] {
  return [...new Set(plan.solvers().map(({ section }) => section))].filter(Boolean).sort(byText);
}

/** The way into a course, and what belongs to the whole of it. */
export class Courses {
  private readonly access: Access;

  constructor(
    store: Store,
    private readonly plans: Plans,
  ) {
    this.access = new Access(store);
  }

  async enter(actor: Actor, project: Name, roles?: readonly Role[]): Promise<Course> {
    const course = await this.plans.enter(actor, project, 'course');
    if (roles) requireRole(course, roles);
    return course;
  }

  /** Of the course's problems that the actor may see. */
  async titles({ actor, project }: Course): Promise<Map<Name, string>> {
    const visible = await this.access.problemsOf(actor, project);
    return new Map(visible.map(({ problem, version }) => [problem, version.manifest.title]));
  }

  configure(course: Course, { title, zone }: Typed): Promise<void> {
    return this.plans.change(course, ['owner'], ({ settings }) => {
      const typed = { title: typedLine(title, 'a title'), zone: typedZone(zone) };
      return [{ type: 'settings', settings: { ...settings, ...typed } }];
    });
  }
}
