import { stringify } from 'csv-stringify/sync';
import { toHundredths } from './report.js';

export type CsvCell = string | number | null;

/**
 * Where a formula could begin: at the start, and after whatever another locale's Excel takes for a
 * separator. Spaces and quotes may come first, and the signs have wide and small forms.
 */
const BEFORE_FORMULA =
  /^(?=[\t\r\n])|(?<=^|[,;\t\r\n])(?=[\s\p{Cc}\p{Cf}"]*[-=+@＝＋－＠﹦﹢﹣﹫−])/gu;

export const asText = (text: string): string => text.replace(BEFORE_FORMULA, "'");

/** Where Excel wants semicolons, it wants decimal commas too. */
export function csvLines(rows: CsvCell[][], delimiter: ',' | ';' = ','): string {
  const decimal = delimiter === ';' ? ',' : '.';
  const textOf = (cell: CsvCell): string =>
    typeof cell === 'number'
      ? String(toHundredths(cell)).replace('.', decimal)
      : asText(cell ?? '');
  const options = { delimiter, record_delimiter: '\r\n', quoted_match: /[\r\n]/ };
  const records = rows.map((row) => row.map(textOf));
  return stringify(records, options);
}

/** Excel reads UTF-8 only after a BOM. */
export const csvFile = (lines: string): Buffer => Buffer.from(`\ufeff${lines}`);
