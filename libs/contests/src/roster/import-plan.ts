/* What a class list would do to a plan. The preview and the import itself both come from here. */
import { type Email, sha256 } from '#libs/names';
import type { Column, Remark, Roster, Student } from '#libs/rosters';
import type { Participant, Plan } from '#libs/store';
import { idColumns, mergeColumns } from './columns.js';
import {
  accountFor,
  clashOf,
  defaultName,
  type Holder,
  newPlaces,
  placeOfHolder,
} from './places.js';

/** Who goes for not being in the list: nobody, those of its sections, or all of them. */
export type Dropping = 'none' | 'sections' | 'all';

export interface Revision {
  before: Participant;
  after: Participant;
}

export interface ImportPreview {
  added: Participant[];
  /** With those who were dropped, and come back. */
  changed: Revision[];
  /** These may still gain their account. */
  unchanged: Revision[];
  missing: Record<Dropping, Participant[]>;
  faults: Remark[];
  /** Each differs once that choice would do anything but what is shown. */
  digests: Record<Dropping, string>;
}

/** Accounts are left out: a student who signs in meanwhile changes nothing that was shown. */
const shown = ({ name, email, section, columns, isDropped }: Participant): string =>
  JSON.stringify([name, email, section, columns, isDropped]);

/** An ID alone might be a row's number, so the name must be the same too. */
function identityOf({ name, columns }: { name: string; columns: Column[] }): string | undefined {
  const id = idColumns(columns).find(([, cell]) => cell !== '' && !cell.includes('@'));
  return id && JSON.stringify([name, id]);
}

/** Finds a student's place by address, by account, or by ID where the address has changed. */
function placeFinder(
  plan: Plan,
  students: Student[],
): (student: Student, holder: Holder | null) => Participant | undefined {
  const listed = new Set(students.map(({ email }) => email));
  const byIdentity = new Map<string | undefined, Participant>();
  for (const place of plan.participants.values())
    if (!place.email || !listed.has(place.email)) byIdentity.set(identityOf(place), place);
  byIdentity.delete(undefined);
  return (student, holder) =>
    plan.withEmail(student.email) ??
    (holder ? placeOfHolder(plan, holder) : undefined) ??
    byIdentity.get(identityOf(student));
}

/** A plain list of latecomers must not add its headers to those that a gradebook's export has. */
function columnFilter(plan: Plan): (columns: Column[]) => Column[] {
  const known = new Set<string>();
  for (const { columns } of plan.participants.values())
    for (const [header] of columns) known.add(header);
  return (columns) =>
    known.size === 0 || idColumns(columns).length > 0
      ? columns
      : columns.filter(([header]) => known.has(header));
}

function missingFrom(
  plan: Plan,
  students: Student[],
  isListed: (place: Participant) => boolean,
): ImportPreview['missing'] {
  const all = plan.solvers().filter((place) => !isListed(place));
  const sections = new Set(students.map(({ section }) => section).filter(Boolean));
  return { none: [], sections: all.filter(({ section }) => sections.has(section)), all };
}

export function planImport(plan: Plan, roster: Roster, holders: Map<Email, Holder>): ImportPreview {
  const { students } = roster;
  const [findPlace, newPlace] = [placeFinder(plan, students), newPlaces(plan)];
  const columnsOf = columnFilter(plan);
  const [added, revisions, faults] = [[] as Participant[], [] as Revision[], [...roster.faults]];
  /** The row that has taken each place's ID, and each account's name. */
  const taken = new Map<string | undefined, number>();

  for (const student of students) {
    const { row, email } = student;
    const holder = holders.get(email) ?? null;
    const before = findPlace(student, holder);
    const base = before ?? newPlace();
    const after = { ...base, email, section: student.section || base.section, isDropped: false };
    after.account = accountFor(plan, after, holder);
    after.name = student.name || base.name || defaultName(plan, after, holder);
    after.columns = mergeColumns(base.columns, columnsOf(student.columns));

    const keys = [after.id, after.account ?? holder?.account].filter(Boolean);
    const twin = keys.map((key) => taken.get(key)).find(Boolean);
    const text = twin
      ? `${email} and the address in row ${twin} belong to one person.`
      : clashOf(plan, after, holder);
    if (text) faults.push({ row, text });
    else if (before) revisions.push({ before, after });
    else added.push(after);
    if (!text) for (const key of keys) taken.set(key, row);
  }

  const isChanged = ({ before, after }: Revision): boolean => shown(before) !== shown(after);
  const [changed, unchanged] = [
    revisions.filter(isChanged),
    revisions.filter((r) => !isChanged(r)),
  ];
  // A faulty row may be the very student who seems to be missing.
  const missing = missingFrom(plan, students, ({ id }) => faults.length > 0 || taken.has(id));
  const effects = changed.flatMap(({ before, after }) => [before.id, shown(before), shown(after)]);
  const common = sha256([...added.map(shown), '', ...effects].join('\n'));
  const digestOf = (dropping: Dropping): string =>
    sha256([common, ...missing[dropping].map(({ id }) => id)].join(' ')).slice(0, 32);
  const digests = { none: digestOf('none'), sections: digestOf('sections'), all: digestOf('all') };
  faults.sort((a, b) => a.row - b.row);
  return { added, changed, unchanged, missing, faults, digests };
}
