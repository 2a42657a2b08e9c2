import { Refusal } from '#libs/errors';
import { type CsvCell, csvFile, csvLines } from './csv.js';
import type { GradeSheet } from './gradebook.js';
import { canvasColumns, isFromCanvas, rosterColumns } from './identity-columns.js';
import { type GradeReport, pointsPossible, type ProblemGrade, sumOf } from './report.js';

export const GRADE_FORMATS = ['plain', 'semicolon', 'canvas'] as const;
export type GradeFormat = (typeof GRADE_FORMATS)[number];

export interface GradeExportOptions {
  /** Without one, that of the system which the roster came from. */
  format?: string;
  /** A column for each problem, in place of each assignment. */
  byProblem?: boolean;
  /** Writes 0 for what was not handed in by this time although it was due. */
  zeroAsOfMs?: number;
}

interface GradeColumn {
  header: string;
  outOf: number;
  of: (report: GradeReport) => ProblemGrade[];
}

export function usualFormat({ reports }: GradeSheet): GradeFormat {
  return reports.some(({ student }) => isFromCanvas(student)) ? 'canvas' : 'plain';
}

function gradeColumns({ sittings }: GradeSheet, byProblem: boolean): GradeColumn[] {
  return sittings.flatMap((sitting, index) => {
    const of = ({ assignments }: GradeReport): ProblemGrade[] =>
      assignments[index]?.isSet ? assignments[index].problems : [];
    if (!byProblem) return [{ header: sitting.title, outOf: pointsPossible(sitting), of }];
    return sitting.problems.map(({ problem, points }) => ({
      header: `${sitting.title}: ${problem}`,
      outOf: points,
      of: (report: GradeReport) => of(report).filter(({ set }) => set.problem === problem),
    }));
  });
}

function pointsOf(grades: ProblemGrade[], zeroAsOfMs = -Infinity): number | null {
  const isMissed = ({ terms: { due, closes }, submits }: ProblemGrade): boolean =>
    Date.parse(due ?? closes ?? '') < zeroAsOfMs &&
    submits.every(({ status }) => status === 'after-closing');
  const isGraded = grades.some(({ points }) => points !== null);
  if (isGraded) return sumOf(grades.map(({ points }) => points));
  return grades.length > 0 && grades.every(isMissed) ? 0 : null;
}

/** Canvas finds a column by its header, so an assignment called "Section" must not be so headed. */
function distinct(headers: string[]): string[] {
  const taken = new Set<string>();
  return headers.map((wanted) => {
    let header = wanted;
    for (let count = 2; taken.has(header); count += 1) header = `${wanted} #${count}`;
    taken.add(header);
    return header;
  });
}

export function gradesAsCsv(sheet: GradeSheet, options: GradeExportOptions = {}): Buffer {
  const { format = usualFormat(sheet), byProblem = false, zeroAsOfMs } = options;
  if (!GRADE_FORMATS.some((known) => known === format))
    throw new Refusal('invalid', `The format must be one of ${GRADE_FORMATS.join(', ')}.`);
  const isCanvas = format === 'canvas';
  const students = sheet.reports.map(({ student }) => student);
  const identity = (isCanvas ? canvasColumns : rosterColumns)(students);
  const grades = gradeColumns(sheet, byProblem);

  // Canvas would make an assignment of "Total", and passes over "Final Points".
  const headers = [...identity, ...grades].map(({ header }) => header);
  const head: CsvCell[][] = [distinct([...headers, isCanvas ? 'Final Points' : 'Total'])];
  if (isCanvas) {
    const blanks = identity.slice(1).map(() => null);
    head.push(['Points Possible', ...blanks, ...grades.map(({ outOf }) => outOf), '(read only)']);
  }
  const rows = sheet.reports.map((report) => [
    ...identity.map(({ of }) => of(report.student)),
    ...grades.map(({ of }) => pointsOf(of(report), zeroAsOfMs)),
    report.total,
  ]);
  return csvFile(csvLines([...head, ...rows], format === 'semicolon' ? ';' : ','));
}
