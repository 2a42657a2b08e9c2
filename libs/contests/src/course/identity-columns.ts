/* The columns by which a spreadsheet or another system knows a student. */
import type { Participant } from '#libs/store';

export interface IdentityColumn {
  header: string;
  of: (student: Participant) => string;
}

const STUDENT_NUMBER = /^(id|(student|matriculation|id) ?(id|number|no\.?))$/i;

function cellOf({ columns }: Participant, header: string | RegExp): string | undefined {
  const isIt = ([name]: [string, string]): boolean =>
    typeof header === 'string'
      ? name.trim().toLowerCase() === header.trim().toLowerCase()
      : header.test(name.trim());
  return columns.find(isIt)?.[1];
}

export const isFromCanvas = (student: Participant): boolean =>
  cellOf(student, /^SIS (User|Login) ID$/i) !== undefined;

const OWN_COLUMNS: IdentityColumn[] = [
  { header: 'Name', of: ({ name }) => name },
  { header: 'Email address', of: ({ email }) => email ?? '' },
  { header: 'Section', of: ({ section }) => section },
];

const lettersOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Whether the roster's cells say it already, as "Alder, Zoë" says "Zoë Alder". */
function isAmongCells(student: Participant, text: string): boolean {
  const known = new Set(student.columns.flatMap(([, cell]) => lettersOf(cell)));
  return lettersOf(text).every((word) => known.has(word));
}

/** The roster's own columns, then the name, address and section where those do not give them. */
export function rosterColumns(students: readonly Participant[]): IdentityColumn[] {
  const headers = new Map<string, string>();
  for (const [header] of students.flatMap(({ columns }) => columns)) {
    const key = header.trim().toLowerCase();
    if (!headers.has(key)) headers.set(key, header);
  }
  const kept = [...headers].map(([key, header]): IdentityColumn => {
    const own = OWN_COLUMNS.find((column) => column.header.toLowerCase() === key);
    return { header, of: (student) => cellOf(student, header) ?? own?.of(student) ?? '' };
  });
  const isMissing = ({ header, of }: IdentityColumn): boolean =>
    !headers.has(header.toLowerCase()) &&
    (headers.size === 0 || students.some((student) => !isAmongCells(student, of(student))));
  return [...kept, ...OWN_COLUMNS.filter(isMissing)];
}

/**
 * Canvas wants exactly these, in this order, and tries ID, SIS User ID, SIS Login ID and the name
 * in turn. ID is its own number: another system's there would give the grades to someone else.
 */
export function canvasColumns(students: readonly Participant[]): IdentityColumn[] {
  const column = (
    header: string,
    otherwise?: (student: Participant) => string | null | undefined,
  ): IdentityColumn => ({
    header,
    of: (student) =>
      (isFromCanvas(student) ? cellOf(student, header) : undefined) ?? otherwise?.(student) ?? '',
  });
  const optional = ['Integration ID', 'Root Account'].filter((header) =>
    students.some((student) => cellOf(student, header) !== undefined),
  );
  return [
    column('Student', ({ name }) => name),
    column('ID'),
    column('SIS User ID', (student) =>
      isFromCanvas(student) ? '' : cellOf(student, STUDENT_NUMBER),
    ),
    column('SIS Login ID', ({ email }) => email),
    ...optional.map((header) => column(header)),
    column('Section', ({ section }) => section),
  ];
}
