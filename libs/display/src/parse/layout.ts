import type { Layout } from '../model.js';
import { readRow } from './rows.js';
import { readMargins, readSetting } from './settings.js';
import { builtInStyles, defineFont, defineStroke } from './styles.js';
import { INCH, type Words } from './words.js';

/** The sizes that PDF allows a page. */
const SHEET_SIDE = [3, 200 * INCH] as const;

export function defaultLayout(line: number): Layout {
  return {
    line,
    rows: 1,
    columns: 1,
    width: 8.5 * INCH,
    height: 11 * INCH,
    margins: { top: 0.5 * INCH, right: 0.75 * INCH, bottom: 0.5 * INCH, left: 0.75 * INCH },
    title: [],
    ...builtInStyles(1),
    settings: { margins: { top: 0, right: 0, bottom: 0, left: 0 } },
  };
}

/** Reads what follows the word `layout`. */
export function readGrid(words: Words, layout: Layout): void {
  if (!words.hasMore()) return;
  layout.rows = words.integer('R', 40);
  layout.columns = words.integer('C', 20);
  Object.assign(layout, builtInStyles(layout.columns));
  if (!words.hasMore()) return;
  layout.width = words.length('WIDTH', ...SHEET_SIDE);
  layout.height = words.length('HEIGHT', ...SHEET_SIDE);
  if (words.hasMore()) layout.margins = readMargins(words);
}

/** Obeys a command of a layout section; false if it has none such. */
export function readLayoutCommand(command: string, words: Words, layout: Layout): boolean {
  if (command === 'font') defineFont(words, layout);
  else if (command === 'stroke') defineStroke(words, layout);
  else {
    const row = readRow(command, words, layout);
    if (!row) return readSetting(command, words, layout.settings);
    layout.title.push(row);
  }
  return true;
}
