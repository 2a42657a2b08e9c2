import { hasOpened, isFor, termsOf } from '#libs/projects';
import type { Ledger, Participant, Plan, SetProblem, Sitting } from '#libs/store';
import { roundPoints } from '../worth.js';
import { type Grade, gradeOf } from './grade.js';

export interface ProblemGrade extends Grade {
  set: SetProblem;
}

export interface AssignmentGrade {
  sitting: Sitting;
  /** False where it is for other sections, and so adds nothing to the total. */
  isSet: boolean;
  problems: ProblemGrade[];
  /** Null where there is nothing to grade yet. */
  points: number | null;
  outOf: number;
}

/** One student's grades. */
export interface GradeReport {
  student: Participant;
  assignments: AssignmentGrade[];
  total: number;
  outOf: number;
}

export const sumOf = (numbers: readonly (number | null)[]): number =>
  roundPoints(numbers.reduce<number>((sum, number) => sum + (number ?? 0), 0));

export const pointsPossible = ({ problems }: Sitting): number =>
  sumOf(problems.map(({ points }) => points));

/** As grades are shown and exported. By way of whole numbers, since 1.005 * 100 is below 100.5. */
export const toHundredths = (points: number): number =>
  Math.round(Math.round(points * 1e4) / 100) / 100;

export function reportOf(
  book: { plan: Plan; ledger: Ledger },
  sittings: readonly Sitting[],
  student: Participant,
): GradeReport {
  const assignments = sittings.map((sitting): AssignmentGrade => {
    const problems = sitting.problems.map((set) =>
      Object.assign(gradeOf(book, { sitting, set }, student), { set }),
    );
    const earned = problems.map(({ points }) => points);
    const points = earned.every((one) => one === null) ? null : sumOf(earned);
    const isSet = isFor(sitting, student);
    return { sitting, isSet, problems, points, outOf: pointsPossible(sitting) };
  });
  const set = assignments.filter(({ isSet }) => isSet);
  const total = sumOf(set.map(({ points }) => points));
  return { student, assignments, total, outOf: sumOf(set.map(({ outOf }) => outOf)) };
}

/** What a student may know of: their section's assignments, less the problems that have yet to open. */
export function seenBy(
  plan: Plan,
  sittings: readonly Sitting[],
  student: Participant,
  ms: number,
): Sitting[] {
  return sittings
    .filter((sitting) => isFor(sitting, student))
    .map((sitting) => ({
      ...sitting,
      problems: sitting.problems.filter((set) => hasOpened(termsOf(plan, { sitting, set }), ms)),
    }));
}

/** The grades that add to a student's total. */
export function gradesIn({ assignments }: GradeReport): ProblemGrade[] {
  return assignments.flatMap(({ isSet, problems }) => (isSet ? problems : []));
}
