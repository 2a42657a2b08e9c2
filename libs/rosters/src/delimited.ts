import { addressIn } from './addresses.js';
import { hasAt, isFilled, tidy } from './cells.js';
import { HEADER_WITHIN, headerScore } from './layout.js';
import { MAX_ROWS, type Row, tooManyRows, unreadable } from './roster.js';

/** Where two fit equally, the earlier is the likelier, since a name may have a comma. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 100_000;
/** As many as a sheet has. */
const MAX_LINES = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;

const OPEN_QUOTE = 'A quotation mark opens a cell here, and is not closed.';

/** A stray quotation mark makes one cell of every row up to the next such mark. */
function swallowsRows(record: string[], delimiter: string): boolean {
  return record.some(
    (cell) =>
      cell.includes('\n') &&
      hasAt(cell) &&
      cell.split(delimiter).length >= Math.max(record.length, 2),
  );
}

/**
 * The rows that are not empty. Not with csv-parse, which builds an error for each row that is not as
 * long as the first (under a title, that is all of them), and gives up at an unclosed quote.
 */
function* rowsIn(text: string, delimiter: string): Generator<Row> {
  const quotedCell = ` *"([^"]*(?:""[^"]*){0,1000})" *`;
  // It may begin with a quoted part, as in: "Alder, Ada" <ada@example.edu>.
  const bareCell = `((?: *"[^"\\n]*")?[^${delimiter}\\n]*)`;
  const next = new RegExp(`(?:${quotedCell}|${bareCell})([${delimiter}\\n]|$)`, 'y');
  for (let number = 1; next.lastIndex < text.length; number++) {
    const record: string[] = [];
    let isOpen = false;
    for (let end = delimiter; end === delimiter;) {
      const [, inQuotes, bare = '', after = ''] = next.exec(text) ?? [];
      if (record.push(inQuotes?.replaceAll('""', '"') ?? bare) > MAX_COLUMNS)
        throw unreadable(`Row ${number} has more columns than a spreadsheet can hold.`);
      isOpen ||= /^ *"[^"]*$/.test(bare);
      end = after;
    }
    const cells = record.map(tidy);
    const fault = isOpen || swallowsRows(record, delimiter) ? OPEN_QUOTE : undefined;
    if (cells.some(isFilled)) yield { number, cells, fault };
  }
}

/** By the header that each would give, or else by the addresses that it would set apart. */
function delimiterOf(text: string): string {
  const sample = text
    .trimStart()
    .slice(0, SAMPLE_LENGTH)
    .split('\n', 2 * HEADER_WITHIN)
    .join('\n');
  const present = DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  const scores = present.map((delimiter) => {
    const rows = [...rowsIn(sample, delimiter)];
    const setApart = rows.filter(({ cells }) => cells.length > 1 && cells.some(addressIn));
    return Math.max(0, ...rows.map(headerScore)) * 1000 + setApart.length;
  });
  return present[scores.indexOf(Math.max(...scores))] ?? ',';
}

/** Like a spreadsheet, this counts a cell of several lines as one row. */
export function rowsOfText(whole: string, fileName: string): Row[] {
  // Excel does not show this line, and so gives it no number.
  const [line = '', declared] = /^"?sep=([^\w\n"\\\]^])"?[,;\t]*\n/i.exec(whole) ?? [];
  const text = whole.slice(line.length).trimEnd();
  if (text.split('\n', MAX_LINES + 1).length > MAX_LINES) throw tooManyRows(fileName);
  const rows: Row[] = [];
  for (const row of rowsIn(text, declared ?? delimiterOf(text)))
    if (rows.push(row) > MAX_ROWS + 2 * HEADER_WITHIN) throw tooManyRows(fileName);
  return rows;
}
