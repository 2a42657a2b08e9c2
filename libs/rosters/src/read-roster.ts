import { Refusal } from '#libs/errors';
import { decodeText } from '#libs/text';
import { hasAt, quoted } from './cells.js';
import { rowsOfText } from './delimited.js';
import { headerAmong } from './layout.js';
import { type Roster, unreadable } from './roster.js';
import { studentsOf } from './students.js';
import type { Sheet } from './workbook.js';

export const MAX_ROSTER_BYTES = 32 * 2 ** 20;

export const rosterTooLarge = (fileName: string): Refusal =>
  new Refusal('too-large', `${fileName} is larger than 32 MiB. Leave out the columns of grades.`);

/** By how each begins. Some systems call a web page ".xls". */
const OTHER_KINDS: [start: RegExp, kind: string][] = [
  [/^\xd0\xcf\x11\xe0/, 'an old Excel file (.xls), or has a password'], // eslint-disable-line no-control-regex
  [/^%PDF-/, 'a PDF'],
  [/^\x1f\x8b/, 'compressed with gzip'], // eslint-disable-line no-control-regex
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)\b/i, 'a web page or XML'],
];

async function readWorkbook(content: Buffer, fileName: string): Promise<Roster> {
  const { sheetsOf } = await import('./workbook.js');
  const sheets = await sheetsOf(content, fileName);
  const addressesIn = ({ rows }: Sheet): number =>
    new Set(rows.flatMap(({ cells }) => cells.find(hasAt) ?? [])).size;
  // A cover sheet may have the teacher's address, and a sheet of staff a header too.
  const [sheet, ...others] = sheets
    .map((each) => ({ ...each, count: addressesIn(each), isHeaded: !!headerAmong(each.rows) }))
    .sort((a, b) => b.count - a.count || Number(b.isHeaded) - Number(a.isHeaded));
  if (!sheet?.rows.length && others.every(({ rows }) => rows.length === 0))
    throw unreadable(`${fileName} is empty.`);
  const roster = studentsOf(sheet?.rows ?? [], fileName);
  const unread = others.filter(({ count }) => count > 0).map(({ name }) => quoted(name));
  if (sheet && others.length > 0) {
    const rest = unread.length > 0 ? ` The addresses in ${unread.join(', ')} were not.` : '';
    roster.notes.unshift(`The sheet ${quoted(sheet.name)} was read.${rest}`);
  }
  return roster;
}

/** Reads a class list by its content, whatever its name. Throws a refusal where no row of it can be read. */
export async function readRoster(content: Buffer, fileName: string): Promise<Roster> {
  if (content.length > MAX_ROSTER_BYTES) throw rosterTooLarge(fileName);
  const start = content.toString('latin1', 0, 100);
  if (start.startsWith('PK\x03\x04')) return readWorkbook(content, fileName);
  const kind = OTHER_KINDS.find(([pattern]) => pattern.test(start))?.[1];
  if (kind) throw unreadable(`${fileName} is ${kind}. Save it as a plain .xlsx or CSV file.`);

  const { text, guessed } = decodeText(content, fileName);
  const rows = rowsOfText(text, fileName);
  if (rows.length === 0) throw unreadable(`${fileName} is empty.`);
  const roster = studentsOf(rows, fileName);
  if (guessed)
    roster.notes.unshift(`It was read as ${guessed}. If a name looks wrong, save it as UTF-8.`);
  return roster;
}
