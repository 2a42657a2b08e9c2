import { CsvError, parse } from 'csv-parse/sync';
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

/** Calls `take` with each row that is not empty, and returns the number of one whose quotes never close. */
function scan(text: string, delimiter: string, take: (row: Row) => void): number | undefined {
  let number = 0;
  try {
    // A space may come before a cell's opening quote, as in: ada@example.edu, "Alder, Ada".
    parse(text.replace(new RegExp(`(^|[${delimiter}]) {1,40}"(?=[^"${delimiter}\n])`, 'gm'), '$1"'), {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      ignore_last_delimiters: MAX_COLUMNS,
      on_record(record: string[]) {
        number += 1;
        const cells = record.map((cell) => tidy(cell).replace(/^"([^"]*)"$/, '$1'));
        const fault = swallowsRows(record, delimiter) ? OPEN_QUOTE : undefined;
        if (cells.some(isFilled)) take({ number, cells, fault });
        return null;
      },
    });
  } catch (error) {
    if (error instanceof CsvError) return number + 1;
    throw error;
  }
  return undefined;
}

/** By the header that each would give, or else by the addresses that it would set apart. */
function delimiterOf(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH).split('\n', 2 * HEADER_WITHIN).join('\n');
  const present = DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  const scores = present.map((delimiter) => {
    let [header, addresses] = [0, 0];
    scan(sample, delimiter, (row) => {
      header = Math.max(header, headerScore(row));
      if (row.cells.length > 1 && row.cells.some((cell) => addressIn(cell))) addresses += 1;
    });
    return header * 1000 + addresses;
  });
  return present[scores.indexOf(Math.max(...scores))] ?? ',';
}

/** The rows that are not empty. Like a spreadsheet, this counts a cell of several lines as one row. */
export function rowsOfText(whole: string, fileName: string): Row[] {
  // Excel does not show this line, and so gives it no number.
  const [line = '', declared] = /^"?sep=([^\w\n"\\\]^])"?[,;\t]*\n/i.exec(whole) ?? [];
  const text = whole.slice(line.length).trimEnd();
  if (text.split('\n', MAX_LINES + 1).length > MAX_LINES) throw tooManyRows(fileName);
  const rows: Row[] = [];
  const unclosed = scan(text, declared ?? delimiterOf(text), (row) => {
    if (rows.push(row) > MAX_ROWS + 2 * HEADER_WITHIN) throw tooManyRows(fileName);
  });
  if (unclosed) throw unreadable(`Row ${unclosed}: ${OPEN_QUOTE}`);
  return rows;
}
