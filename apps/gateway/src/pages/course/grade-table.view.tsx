import type { JSX } from 'preact';
import {
  averageOf,
  type Course,
  endsInJudgeError,
  type GradeReport,
  type GradeSheet,
  isBeingJudged,
  pointsPossible,
  type ProblemGrade,
} from '#libs/contests';
import { problemPath } from '../problem/problem-path.js';
import { shown, type Titles } from './course-parts.js';
import { assignmentAnchor, problemAnchor, studentPath } from './course-path.js';

interface Column {
  title: string;
  href: string;
  /** Its place on a student's page. */
  anchor: string;
  outOf: number;
  /** Undefined where it is not set for the student. */
  of: (report: GradeReport) => { points: number | null; problems: ProblemGrade[] } | undefined;
}

interface Props {
  course: Course;
  sheet: GradeSheet;
  titles: Titles;
  /** The rows of this page. */
  reports: GradeReport[];
  /** The page of one assignment, with the same filter. */
  linkTo: (assignment: string) => string;
}

const NOTES: Record<string, (grade: ProblemGrade) => boolean> = {
  late: ({ counted, override }) => !override && !!counted?.daysLate,
  overridden: ({ override }) => !!override,
  waiting: isBeingJudged,
  'judge error': endsInJudgeError,
};

function columnsOf({ course, sheet, titles, linkTo }: Props): Column[] {
  if (sheet.only)
    return sheet.only.problems.map(({ problem, points }, index) => ({
      title: titles.get(problem) ?? problem,
      href: problemPath({ project: course.project, problem }),
      anchor: problemAnchor(problem),
      outOf: points,
      of: ({ assignments }) => {
        const grade = assignments[0]?.problems[index];
        return grade && { points: grade.points, problems: [grade] };
      },
    }));
  return sheet.sittings.map((sitting, index) => ({
    title: sitting.title,
    href: linkTo(sitting.name),
    anchor: assignmentAnchor(sitting.name),
    outOf: pointsPossible(sitting),
    of: ({ assignments }) => (assignments[index]?.isSet ? assignments[index] : undefined),
  }));
}

function Cell(props: { course: Course; column: Column; report: GradeReport }): JSX.Element {
  const { course, column, report } = props;
  const grade = column.of(report);
  if (!grade) return <td class="text-secondary small">not set</td>;
  const { points, problems } = grade;
  const notes = Object.entries(NOTES).flatMap(([note, has]) => (problems.some(has) ? note : []));
  return (
    <td class={points !== null && points >= column.outOf ? 'epm-full-marks' : undefined}>
      {/* The student's name leads to the same page, and spares the keyboard a stop in each cell. */}
      <a href={`${studentPath(course, report.student)}#${column.anchor}`} tabindex={-1}>
        {shown(points)}
        {notes.length > 0 && <small> {notes.join(', ')}</small>}
      </a>
    </td>
  );
}

export function GradeTable(props: Props): JSX.Element {
  const { course, sheet, reports } = props;
  const columns = columnsOf(props);
  const average = (of: (report: GradeReport) => number | null): string =>
    shown(averageOf(sheet.reports.map(of)));
  const totalIfAny = ({ assignments, total }: GradeReport): number | null =>
    assignments.some(({ isSet, points }) => isSet && points !== null) ? total : null;
  return (
    <div class="table-responsive" tabindex={0} role="group" aria-label="Table of grades">
      <table class="table card-table epm-grades">
        <thead>
          <tr>
            <th scope="col">Student</th>
            {columns.map(({ title, href, outOf }) => (
              <th scope="col">
                <a href={href}>{title}</a> <small>of {shown(outOf)}</small>
              </th>
            ))}
            <th scope="col">Total</th>
          </tr>
        </thead>
        <tbody>
          {reports.map((report) => {
            const { name, section, email, account } = report.student;
            return (
              <tr>
                <th scope="row">
                  <a href={studentPath(course, report.student)}>{name}</a>{' '}
                  <small>{[section, email ?? account].filter(Boolean).join(' · ')}</small>
                </th>
                {columns.map((column) => (
                  <Cell course={course} column={column} report={report} />
                ))}
                <td>
                  <strong>{shown(report.total)}</strong> <small>of {shown(report.outOf)}</small>
                </td>
              </tr>
            );
          })}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">
              Average <small>of those with a grade</small>
            </th>
            {columns.map(({ of }) => (
              <td>{average((report) => of(report)?.points ?? null)}</td>
            ))}
            <td>{average(totalIfAny)}</td>
          </tr>
        </tfoot>
      </table>
    </div>
  );
}
