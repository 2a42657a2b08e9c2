import { setImmediate } from 'node:timers/promises';
import { isFor } from '#libs/projects';
import type { Participant, Sitting, Store } from '#libs/store';
import { searchFor } from '../name-search.js';
import { noSuchPlan, requireRole, STAFF } from '../plans.js';
import {
  assignmentNamed,
  assignmentsOf,
  byText,
  type Course,
  noSuchAssignment,
  studentWithId,
} from './courses.js';
import { withEarlierWork } from './earlier-work.js';
import { type GradeReport, reportOf, seenBy } from './report.js';

/** Other requests get their turn after so many. */
const STUDENTS_AT_ONCE = 100;

/** Each part narrows the gradebook, unless it is absent or empty. */
export interface SheetQuery {
  assignment?: string;
  section?: string;
  search?: string;
}

export interface GradeSheet {
  sittings: Sitting[];
  /** The one assignment that was asked for. */
  only?: Sitting;
  /** By name. Each has a grade for each of `sittings`, in their order. */
  reports: GradeReport[];
}

/** Grades are worked out from the plan and the ledger whenever they are asked for, and never stored. */
export class Gradebook {
  constructor(private readonly store: Store) {}

  async sheet(course: Course, query: SheetQuery = {}): Promise<GradeSheet> {
    requireRole(course, STAFF);
    const { plan } = course;
    const only = query.assignment ? assignmentNamed(plan, query.assignment) : undefined;
    const sittings = only ? [only] : assignmentsOf(plan);
    const students = plan
      .solvers()
      .filter((student) => !query.section || student.section === query.section)
      .filter((student) => !only || isFor(only, student))
      .filter(searchFor(query.search))
      .sort((a, b) => byText(a.name, b.name));
    return { sittings, only, reports: await this.reportsOf(course, sittings, students) };
  }

  async student(course: Course, id: string): Promise<GradeReport> {
    requireRole(course, STAFF);
    const { plan, project } = course;
    const book = { plan, ledger: await this.store.ledgers.of(project) };
    const listed = studentWithId(plan, id);
    const [student = listed] = await withEarlierWork(this.store, book, [listed]);
    return reportOf(book, assignmentsOf(plan), student);
  }

  /** The actor's own, of all that they may know of or of one assignment. */
  async own(course: Course, assignment?: string, ms = Date.now()): Promise<GradeReport> {
    const { actor, plan, project, participant } = course;
    if (participant?.role !== 'solver') throw noSuchPlan(project, 'course');
    const asked = assignment ? [assignmentNamed(plan, assignment)] : assignmentsOf(plan);
    const sittings = seenBy(plan, asked, participant, ms);
    if (assignment && sittings.length === 0) throw noSuchAssignment(assignment);
    const book = { plan, ledger: await this.store.ledgers.of(project) };
    return reportOf(book, sittings, { ...participant, account: actor.account });
  }

  private async reportsOf(
    { plan, project }: Course,
    sittings: Sitting[],
    students: Participant[],
  ): Promise<GradeReport[]> {
    const book = { plan, ledger: await this.store.ledgers.of(project) };
    const reports: GradeReport[] = [];
    for (const student of await withEarlierWork(this.store, book, students)) {
      if (reports.push(reportOf(book, sittings, student)) % STUDENTS_AT_ONCE === 0)
        await setImmediate();
    }
    return reports;
  }
}
