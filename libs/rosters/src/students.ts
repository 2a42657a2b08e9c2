import type { Email } from '#libs/names';
import { addressIn } from './addresses.js';
import { givenNameFirst, hasAt, isFilled, quoted, straight } from './cells.js';
import { readHeadless } from './headless.js';
import { headerAmong, type Layout, layoutUnder } from './layout.js';
import {
  MAX_ROWS,
  type Roster,
  type Row,
  type Student,
  tooManyRows,
  unreadable,
} from './roster.js';

const MAX_NAME = 100;
const MAX_CELL = 300;
const ROWS_NAMED = 10;

/** What gradebooks and reports put among their students. None of them has an address. */
const LMS_ROW = /^(points possible|points|class average|student, test|test student)$/i;
const POSTING = /^((manual|automatic) posting|muted|\(read only\))$/i;
/** A rule under a header, or the fence around pasted text. */
const RULE = /^(```\w*|[-=_:+ ]+)$/;
const FOOTER =
  /^(#|(totals?|count|sum|average|generated|exported|printed|source|notes?|end of)\b|page \d|\(?\d+ (students|rows|records))/i;

type Reading = Student | { fault: string } | 'furniture' | 'passed over';

function nameIn(cell: (index?: number) => string, layout: Layout): string {
  const [first, last] = [cell(layout.first), cell(layout.last)];
  const whole = givenNameFirst(cell(layout.name));
  if (whole && !(first && last)) return whole;
  return [first, cell(layout.middle), last].filter(isFilled).join(' ');
}

function addressFault(written: string, name: string): string {
  if (written === '') return `${name ? quoted(name) : 'This row'} has no email address.`;
  if (written.split('@').length > 2) return `${quoted(written)} is more than one email address.`;
  return `${quoted(written)} is not an email address.`;
}

function readRow({ number, cells, fault }: Row, layout: Layout): Reading {
  if (fault) return { fault };
  const cell = (index?: number): string => (index === undefined ? '' : (cells[index] ?? ''));
  const { header } = layout;
  const written = layout.addresses.map(cell).find(isFilled) ?? '';
  const [name, section] = [straight(nameIn(cell, layout)), cell(layout.section)];
  const columns = layout.kept.map(([text, index]): [string, string] => [text, cell(index)]);
  if (!cells.some(hasAt)) {
    const filled = cells.filter(isFilled);
    const isHeader = header?.cells.every((text, at) => text === cell(at));
    if (isHeader || [name, filled[0] ?? ''].some((text) => LMS_ROW.test(text))) return 'furniture';
    if (filled.every((text) => POSTING.test(text) || RULE.test(text))) return 'furniture';
    const isNamed = (layout.name ?? layout.first ?? layout.last) !== undefined;
    if (isNamed && !name && !written && !columns.some(([, text]) => text)) return 'passed over';
    if (FOOTER.test(filled[0] ?? '') && filled.length <= 2) return 'passed over';
  }
  if (header && cells.slice(header.cells.length).some(isFilled)) {
    const cause = `It has more cells than the header's ${header.cells.length}.`;
    return { fault: `${cause} Put a name that has a comma in "quotes".` };
  }
  const email = addressIn(straight(written));
  if (!email) return { fault: addressFault(written, name) };
  if (hasAt(section)) return { fault: `${quoted(section)} is an address, and not a section.` };
  const long =
    [name, section].find((text) => text.length > MAX_NAME) ??
    columns.find(([, text]) => text.length > MAX_CELL)?.[1];
  if (long) return { fault: `${quoted(long)} is too long.` };
  if (name.includes('\ufffd'))
    return { fault: `${quoted(name)} has lost a letter. Save the list as UTF-8.` };
  const besideAddress = givenNameFirst(/^"?([^<"]*)"? ?</.exec(written)?.[1]?.trim() ?? '');
  return { row: number, name: hasAt(name) ? '' : name || besideAddress, email, section, columns };
}

function arrange(rows: Row[], fileName: string): { layout: Layout; titles: Row[]; body: Row[] } {
  const header = headerAmong(rows);
  if (!header) {
    if (rows.some(({ cells }) => cells.some(hasAt))) return readHeadless(rows);
    throw unreadable(`${fileName} has no email address. A roster needs one for each student.`);
  }
  const [above, body] = [rows.slice(0, rows.indexOf(header)), rows.slice(rows.indexOf(header) + 1)];
  const layout = layoutUnder(header, body);
  if (layout.addresses.length === 0) {
    throw unreadable(
      `Row ${header.number}: no column has email addresses. Add one with the header "Email".`,
    );
  }
  // A sort can leave the header among the students.
  const isStudent = ({ cells }: Row): boolean =>
    cells.filter(isFilled).length > 1 &&
    !cells.some((cell) => /:$|^(teacher|instructor|lecturer|contact)\b/i.test(cell)) &&
    layout.addresses.some((index) => addressIn(cells[index] ?? ''));
  const titles = above.filter((row) => !isStudent(row) && row.cells.some(hasAt));
  return { layout, titles, body: [...above.filter(isStudent), ...body] };
}

/** `rows` are those that are not empty. */
export function studentsOf(rows: Row[], fileName: string): Roster {
  const { layout, titles, body } = arrange(rows, fileName);
  const roster: Roster = { students: [], faults: [], notes: [] };
  const { students, faults, notes } = roster;
  const passedOver = [...titles];
  const firstRows = new Map<Email, number>();
  for (const row of body) {
    const reading = readRow(row, layout);
    if (reading === 'passed over') passedOver.push(row);
    if (typeof reading === 'string') continue;
    if (students.length + faults.length === MAX_ROWS) throw tooManyRows(fileName);
    if ('fault' in reading) {
      faults.push({ row: row.number, text: reading.fault });
      continue;
    }
    const first = firstRows.get(reading.email);
    if (first === undefined) students.push(reading);
    else faults.push({ row: row.number, text: `${reading.email} is a duplicate of row ${first}.` });
    firstRows.set(reading.email, first ?? row.number);
  }
  if (students.length + faults.length === 0) throw unreadable(`${fileName} lists no student.`);

  for (const { number, cells } of passedOver.slice(0, ROWS_NAMED))
    notes.push(`Row ${number}, ${quoted(cells.filter(isFilled).join(' '))}, was passed over.`);
  if (passedOver.length > ROWS_NAMED) notes.push(`So were ${passedOver.length - ROWS_NAMED} more.`);
  const nameless = students.filter(({ name }) => name === '').map(({ row }) => row);
  if (nameless.length > 0) {
    const more = nameless.length > 1 ? `, nor have ${nameless.length - 1} more` : '';
    notes.push(`The student of row ${nameless[0]} has no name${more}.`);
  }
  return roster;
}
