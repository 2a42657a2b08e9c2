import type { Converter, EnvironmentHandler } from '../converter.js';
import { tag } from '../html.js';
import { isCommand, isText, type Node, type Nodes, plainOf } from '../nodes.js';

interface Column {
  align: string;
  ruleLeft: boolean;
  ruleRight: boolean;
}

interface Cell {
  html: string;
  columns: number;
  rows: number;
  /** From \multicolumn, in place of the table's. */
  format?: Column;
}

interface Row {
  cells: Cell[];
  /** The first and last column of each rule above it, from 1. */
  rules: [number, number][];
}

const MAX_COLUMNS = 100;
const ALIGNMENTS: Record<string, string> = { c: 'center', r: 'right', C: 'center', R: 'right' };
const ROW_ENDS = ['\\', 'tabularnewline', 'cr'];
const RULES = ['hline', 'toprule', 'midrule', 'bottomrule', 'cline', 'cmidrule'];
const IGNORED = ['endhead', 'endfirsthead', 'endfoot', 'endlastfoot', 'addlinespace'];

const countOf = (digits: string): number =>
  Math.min(MAX_COLUMNS, Math.max(1, parseInt(digits) || 1));

/** The letters and bars of a format such as |l|*{3}{c}@{}p{3cm}|. */
function lettersOf(format: Nodes): string {
  let letters = '';
  format.forEach((node, index) => {
    if (node.kind === 'text') letters += node.text.replace(/[^a-z|]/gi, '');
    const [count, repeated] = [format[index + 1], format[index + 2]];
    if (isText(node, '*') && count?.kind === 'group' && repeated?.kind === 'group')
      letters += lettersOf(repeated.nodes).repeat(countOf(plainOf(count.nodes)));
    letters = letters.slice(0, 3 * MAX_COLUMNS);
  });
  return letters;
}

function columnsOf(format: Nodes): Column[] {
  return [...lettersOf(format).matchAll(/(\|*)([a-z])(\|*)/gi)].map(([, left, letter, right]) => ({
    align: ALIGNMENTS[letter ?? ''] ?? '',
    ruleLeft: Boolean(left),
    ruleRight: Boolean(right),
  }));
}

const isTableMatter = (node: Node): boolean =>
  isText(node, '&') ||
  isCommand(node, ...ROW_ENDS, ...RULES, ...IGNORED, 'multicolumn', 'multicol', 'multirow');

/** Returns the & or \\ that ended the cell, if the table goes on. */
function readCell(tex: Converter, row: Row): Node | undefined {
  const { input } = tex;
  const cell: Cell = { html: '', columns: 1, rows: 1 };
  let end: Node | undefined;
  cell.html = tex.capture(() => {
    while ((end = tex.run(isTableMatter)) && !isText(end, '&') && !isCommand(end, ...ROW_ENDS)) {
      if (isCommand(end, 'multicolumn', 'multicol')) {
        cell.columns = countOf(input.name());
        cell.format = columnsOf(input.argument())[0];
        input.putBack(input.argument());
      } else if (isCommand(end, 'multirow')) {
        input.option();
        cell.rows = countOf(input.name());
        input.skip('omo');
      } else if (isCommand(end, 'cline', 'cmidrule')) {
        if (isText(input.peek(), '(')) input.until((node) => isText(node, ')'));
        const [first = '', last = first] = input.name().split('-');
        if (row.rules.length < MAX_COLUMNS) row.rules.push([countOf(first), countOf(last)]);
      } else if (isCommand(end, ...RULES)) row.rules = [[1, Infinity]];
    }
  });
  row.cells.push(cell);
  return end;
}

function readRows(tex: Converter): Row[] {
  let row: Row = { cells: [], rules: [] };
  const rows = [row];
  for (let end = readCell(tex, row); end; end = readCell(tex, row)) {
    if (isText(end, '&')) continue;
    tex.input.accept('*');
    if (tex.input.peek()?.kind !== 'space') tex.input.option();
    rows.push((row = { cells: [], rules: [] }));
  }
  return rows;
}

function rowsHtml(rows: Row[], columns: Column[]): string {
  // What follows the last \\ is no row, but may hold the rule under the table.
  const last = rows.at(-1);
  const shown = last?.cells.length === 1 && !last.cells[0]?.html ? rows.slice(0, -1) : rows;
  const isRuled = (row: Row | undefined, column: number): boolean =>
    row?.rules.some(([from, to]) => from <= column + 1 && column < to) ?? false;
  /** For each column, the first row that no \multirow above covers. */
  const freeFrom: number[] = [];

  const lines = shown.map((row, index) => {
    let next = 0;
    const cells = row.cells.map((cell) => {
      const column = next;
      next += cell.columns;
      if (index < (freeFrom[column] ?? 0) && !cell.html) return '';
      freeFrom[column] = index + cell.rows;
      const format = cell.format ?? columns[column];
      const classes = [
        format?.align,
        format?.ruleLeft && 'rule-left',
        format?.ruleRight && 'rule-right',
        isRuled(row, column) && 'rule-above',
        isRuled(rows[index + cell.rows], column) && 'rule-below',
      ].flatMap((name) => (name ? [`epm-tex-${name}`] : []));
      const spans = {
        colspan: cell.columns > 1 && cell.columns,
        rowspan: cell.rows > 1 && cell.rows,
      };
      return tag('td', { class: classes.join(' '), ...spans }, cell.html);
    });
    return tag('tr', {}, cells.join(''));
  });
  return lines.join('\n');
}

const tabular: EnvironmentHandler = (tex, name) => {
  if (/^tabular[xy*]$/.test(name)) tex.input.argument();
  tex.input.option();
  const columns = columnsOf(tex.input.argument());
  const { style } = tex;
  tex.restyle({ align: undefined });
  const html = rowsHtml(readRows(tex), columns);
  tex.style = style;
  tex.inline(tag('table', { class: 'epm-tex-table', tabindex: 0 }, html));
};

export const TABLES: Record<string, EnvironmentHandler> = {
  ...{ tabular, tabularx: tabular, tabulary: tabular, longtable: tabular },
};
