/* What a class's grades come to. Each counts students, however often they submit. */
import type { Name } from '#libs/names';
import type { Sitting } from '#libs/store';
import { byText } from './courses.js';
import { type GradeReport, gradesIn, type ProblemGrade, sumOf } from './report.js';

export interface AssignmentProgress {
  /** Those for whom it is set, those of them who have submitted, and those with full marks. */
  students: number;
  started: number;
  complete: number;
  /** Of those who have a grade. */
  average: number | null;
}

export interface FailingTest {
  problem: Name;
  test: string;
  /** Students with a judged submission to the problem. */
  tried: number;
  /** Those who failed the test in any submission, and in their latest. */
  ever: number;
  still: number;
}

export function averageOf(points: readonly (number | null)[]): number | null {
  const graded = points.filter((one) => one !== null);
  return graded.length > 0 ? sumOf(graded) / graded.length : null;
}

export function progressIn(reports: readonly GradeReport[], { name }: Sitting): AssignmentProgress {
  const grades = reports.flatMap(({ assignments }) =>
    assignments.filter(({ sitting, isSet }) => isSet && sitting.name === name),
  );
  return {
    students: grades.length,
    started: grades.filter(({ problems }) => problems.some(({ submits }) => submits.length > 0))
      .length,
    complete: grades.filter(({ points, outOf }) => points !== null && points >= outOf).length,
    average: averageOf(grades.map(({ points }) => points)),
  };
}

/** The test that most students failed comes first. */
export function failingTests(reports: readonly GradeReport[]): FailingTest[] {
  const tried = new Map<Name, number>();
  const tests = new Map<string, Omit<FailingTest, 'tried'>>();
  for (const { set, submits } of reports.flatMap(gradesIn)) {
    const { problem } = set;
    const failures = submits
      .filter(({ status }) => status === 'judged')
      .map(({ mark }) => mark?.failed ?? []);
    if (failures.length > 0) tried.set(problem, (tried.get(problem) ?? 0) + 1);
    for (const test of new Set(failures.flat())) {
      const counts = tests.get(`${problem} ${test}`) ?? { problem, test, ever: 0, still: 0 };
      counts.ever += 1;
      if (failures.at(-1)?.includes(test)) counts.still += 1;
      tests.set(`${problem} ${test}`, counts);
    }
  }
  return [...tests.values()]
    .map((counts) => ({ ...counts, tried: tried.get(counts.problem) ?? 0 }))
    .sort((a, b) => b.ever - a.ever || b.still - a.still || byText(a.test, b.test));
}

export const isBeingJudged = ({ submits }: ProblemGrade): boolean =>
  submits.some(({ status }) => status === 'pending');

/** Until it is rejudged or the student tries again, such a grade may be too low. */
export const endsInJudgeError = ({ submits, override }: ProblemGrade): boolean =>
  !override && submits.at(-1)?.mark?.verdict === 'JE';
