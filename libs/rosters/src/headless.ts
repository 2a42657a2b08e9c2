/* Lists without a header, as people paste them. */
import { addressIn, mailboxesIn } from './addresses.js';
import { hasAt, isFilled, quoted } from './cells.js';
import { addressColumn, cellsAt, isNumeric, type Layout } from './layout.js';
import { type Row, unreadable } from './roster.js';

/** Gives each student of a line of prose a row of name, address and section. */
function spread(row: Row): Row[] {
  const filled = row.cells.filter(isFilled);
  const line = filled.join(', ');
  const as = (...cells: string[]): Row => ({ ...row, cells });
  const isBracketed = /<[^<>]*>/.test(line);
  const one = isBracketed && /^([^<>@]*)<([^<>]*)>[,; ]*(?![,; ])([^<>@]*)$/.exec(line);
  if (one) {
    const [mailbox] = mailboxesIn(line);
    return [as(mailbox?.name ?? '', mailbox?.address ?? '', one[3] ?? '')];
  }
  const words = line.split(/[ ,;]+/).filter(isFilled);
  if (isBracketed || words.every(hasAt))
    return mailboxesIn(line).map(({ name, address }) => as(name, address, ''));
  const at = words.findIndex(hasAt);
  if (at < 0) return [as(line, '', '')];
  const address = words[at] ?? '';
  const [before, after] = [
    line.slice(0, line.indexOf(address)),
    line.slice(line.indexOf(address) + address.length),
  ].map((text) => text.replace(/^[,;:\- ]+|(?<![,;:\- ])[,;:\- ]+$/g, '')) as [string, string];
  const bare = address.replace(/^\((.*)\)$/, '$1');
  return [before ? as(before, bare, after) : as(after, bare, '')];
}

/** Whether the addresses stand in a column of their own, beside other things. */
function isTable(rows: Row[]): boolean {
  const column = addressColumn(rows) ?? 0;
  const isTabular = ({ cells }: Row): boolean =>
    !/[ <]/.test(cells[column] ?? '') && cells.some((cell) => isFilled(cell) && !hasAt(cell));
  const students = rows.filter(({ cells }) => cells.some(hasAt));
  return students.filter(isTabular).length > students.length / 2;
}

function guessColumns(rows: Row[]): Layout {
  const address = addressColumn(rows) ?? 0;
  const sound = rows.filter(({ cells }) => addressIn(cells[address] ?? ''));
  const mostly = (index: number, test: (cell: string) => boolean): boolean => {
    const cells = cellsAt(sound, index);
    return cells.filter(test).length > cells.length / 2;
  };
  const width = sound.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const others = Array.from({ length: width }, (_, index) => index).filter(
    (index) => index !== address && mostly(index, (cell) => !hasAt(cell)),
  );
  const wordy = others.filter((index) => mostly(index, (cell) => !/\d/.test(cell)));
  const [name] = wordy;
  const isHalved =
    name !== undefined && wordy.includes(name + 1) && !mostly(name, (cell) => cell.includes(' '));
  const isId = (index: number): boolean =>
    index < (name ?? address) || mostly(index, (cell) => cell.length > 3 && isNumeric(cell));
  const [section, another] = others.filter((index) => index !== name && !isId(index));
  if (isHalved || another !== undefined) {
    const { number = 1, cells = [] } = sound[0] ?? {};
    const doubt = isHalved ? 'the given name' : 'the section';
    const [a, b] = (isHalved ? [name, name + 1] : [section, another]).map((index) =>
      quoted(cells[index ?? 0] ?? ''),
    );
    throw unreadable(
      `Row ${number}: nothing says whether ${a} or ${b} is ${doubt}. ` +
        'Add a first row that names the columns, such as "First name, Last name, Email, Section".',
    );
  }
  const id = others.find((index) => index !== name && isId(index));
  return { name, section, addresses: [address], kept: id === undefined ? [] : [['ID', id]] };
}

export function readHeadless(rows: Row[]): { layout: Layout; titles: Row[]; body: Row[] } {
  const start = rows.findIndex(({ cells }) => cells.some(hasAt));
  const isTitle = ({ cells }: Row, index: number): boolean =>
    index < start &&
    cells.filter(isFilled).length === 1 &&
    !/<|^\S[^\s.]*\.\S+$/.test(cells.join(''));
  const [titles, body] = [rows.filter(isTitle), rows.filter((row, at) => !isTitle(row, at))];
  if (isTable(body)) return { layout: guessColumns(body), titles, body };
  const layout = { name: 0, addresses: [1], section: 2, kept: [] };
  return { layout, titles, body: body.flatMap(spread) };
}
