import type { Name } from '#libs/names';
import { Access } from '#libs/projects';
import type { Participant, Sitting, Store } from '#libs/store';
import { requireRole, STAFF } from '../plans.js';
import type { Course } from './courses.js';
import { type CsvCell, csvFile, csvLines } from './csv.js';
import type { GradedSubmit } from './grade.js';
import type { GradeSheet } from './gradebook.js';
import type { ProblemGrade } from './report.js';
import { zipOf, type ZippedFile } from './zip.js';

interface Source {
  student: Participant;
  sitting: Sitting;
  grade: ProblemGrade;
  submit: GradedSubmit;
  folder: string;
}

const SOURCES_HELD = 32;
const INDEX_HEADERS = [
  ...['File', 'Name', 'Email address', 'Account', 'Section', 'Assignment', 'Problem'],
  ...['Received', 'Verdict', 'Days late', 'Points', 'Counts'],
];

/** One part of a path, which Windows too will take. */
function safePart(text: string): string {
  const part = text
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{N}_.$+-]+/gu, '-')
    .replace(/^[.-]+|[.-]+$/g, '');
  return part === '' || /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(part) ? `_${part}` : part;
}

/** Gives out folders that differ even where a disk ignores case. */
function folderMaker(): (...parts: string[]) => string {
  const taken = new Set<string>();
  return (...parts) => {
    const wanted = parts.map(safePart).join('/');
    let folder = wanted;
    for (let count = 2; taken.has(folder.toLowerCase()); count += 1) folder = `${wanted}-${count}`;
    taken.add(folder.toLowerCase());
    return folder;
  };
}

function* sourcesIn({ reports }: GradeSheet, onlyCounted: boolean): Generator<Source> {
  const newFolder = folderMaker();
  for (const { student, assignments } of reports) {
    const who = `${Array.from(student.name).slice(0, 40).join('')}_${student.account ?? ''}`;
    for (const { sitting, problems } of assignments) {
      for (const grade of problems) {
        const { submits, set, counted = submits.at(-1) } = grade;
        if (!counted) continue;
        const folder = newFolder(sitting.name, set.problem, who);
        if (onlyCounted) yield { student, sitting, grade, submit: counted, folder };
        for (const [index, submit] of onlyCounted ? [] : submits.entries()) {
          const attempt = `${String(index + 1).padStart(2, '0')}-${submit.mark?.verdict ?? 'waiting'}`;
          yield { student, sitting, grade, submit, folder: `${folder}/${attempt}` };
        }
      }
    }
  }
}

function indexRow(path: string, { student, sitting, grade, submit }: Source): CsvCell[] {
  const { entry, mark, status, daysLate, points } = submit;
  return [
    ...[path, student.name, student.email, student.account, student.section],
    ...[sitting.title, entry.problem, entry.receivedAt, mark?.verdict ?? null, daysLate],
    ...[status === 'judged' ? points : null, submit === grade.counted ? 'yes' : 'no'],
  ];
}

/** A class's sources as a zip, with an index. */
export class SourceArchive {
  private readonly access: Access;

  constructor(private readonly store: Store) {
    this.access = new Access(store);
  }

  /** With `onlyCounted`, one for each student and problem: the last, where none counts. */
  async of(course: Course, sheet: GradeSheet, onlyCounted = false): Promise<AsyncIterable<Buffer>> {
    requireRole(course, STAFF);
    const problems = await this.access.problemsOf(course.actor, course.project);
    const open = new Set(
      problems.filter(({ may }) => may('view-submissions')).map(({ problem }) => problem),
    );
    const sources = [...sourcesIn(sheet, onlyCounted)].filter(({ grade }) =>
      open.has(grade.set.problem),
    );
    return zipOf(this.filesOf(course.project, sources));
  }

  private async *filesOf(project: Name, sources: Source[]): AsyncGenerator<ZippedFile> {
    const { submissions } = this.store;
    const read = async (source: Source): Promise<ZippedFile & { source: Source }> => {
      const { id, problem, account, receivedMs } = source.submit.entry;
      const submission = await submissions.get({ project, problem, account, id });
      const path = `${source.folder}/${safePart(submission.fileName)}`;
      const content = await submissions.source(submission);
      return { source, path, modified: new Date(receivedMs), content };
    };
    const index = [csvLines([INDEX_HEADERS])];
    while (sources.length > 0) {
      const files = await Promise.all(sources.splice(0, SOURCES_HELD).map(read));
      index.push(csvLines(files.map(({ path, source }) => indexRow(path, source))));
      yield* files;
    }
    yield { path: 'index.csv', modified: new Date(), content: csvFile(index.join('')) };
  }
}
