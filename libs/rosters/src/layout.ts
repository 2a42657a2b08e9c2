import { hasAt, isFilled } from './cells.js';
import { type Heading, headingOf, type Meaning } from './headers.js';
import type { Row } from './roster.js';

/** Which cells of a row say what. Each number is a column's index. */
export interface Layout {
  name?: number;
  first?: number;
  middle?: number;
  last?: number;
  section?: number;
  /** The first of these that is filled holds the address. */
  addresses: number[];
  kept: [header: string, index: number][];
  /** The header's own row, where there is one. */
  header?: Row;
}

/** Title rows may come before a header, but not without end. */
export const HEADER_WITHIN = 100;

const TELLING: readonly Meaning[] = ['name', 'first', 'last', 'email', 'login'];

/** How much a row looks like a header; 0 for not at all. */
export function headerScore({ cells }: Row): number {
  if (cells.some((cell) => /\S@\S+\.\S/.test(cell.slice(0, 300)))) return 0;
  const meanings = new Set(cells.flatMap((cell) => headingOf(cell)?.meaning ?? []));
  return TELLING.some((meaning) => meanings.has(meaning)) ? meanings.size : 0;
}

export function headerAmong(rows: Row[]): Row | undefined {
  const candidates = rows.slice(0, HEADER_WITHIN);
  const scores = candidates.map(headerScore);
  const best = Math.max(0, ...scores);
  const index = scores.indexOf(best);
  // One word proves little once the addresses have begun: a student may be called Last.
  const isLate = best === 1 && candidates.slice(0, index).some(({ cells }) => cells.some(hasAt));
  return best === 0 || isLate ? undefined : candidates[index];
}

export function cellsAt(rows: Row[], index: number): string[] {
  return rows.map(({ cells }) => cells[index] ?? '').filter(isFilled);
}

/** The column with the most different addresses, since a tutor's would repeat. */
export function addressColumn(rows: Row[]): number | undefined {
  const seen = new Map<number, Set<string>>();
  for (const { cells } of rows) {
    for (const [index, cell] of cells.entries())
      if (hasAt(cell)) seen.set(index, (seen.get(index) ?? new Set<string>()).add(cell));
  }
  return [...seen].sort(([a, ofA], [b, ofB]) => ofB.size - ofA.size || a - b)[0]?.[0];
}

export function layoutUnder(header: Row, body: Row[]): Layout {
  const headings = header.cells.flatMap((cell, index): (Heading & { index: number })[] => {
    const heading = headingOf(cell);
    return heading ? [{ ...heading, index }] : [];
  });
  const all = (meaning: Meaning): number[] =>
    headings
      .filter((heading) => heading.meaning === meaning)
      .sort((a, b) => a.rank - b.rank)
      .map(({ index }) => index);
  const [first, middle, last, section] = (['first', 'middle', 'last', 'section'] as const).map(
    (meaning) => all(meaning)[0],
  );
  const name = all('name').find((index) => !cellsAt(body, index).every(isNumeric));
  const holdsAddresses = (index: number): boolean => cellsAt(body, index).some(hasAt);
  const named = [...all('email'), ...all('login')].filter(holdsAddresses);
  const fallback = named.length > 0 ? undefined : (all('email')[0] ?? addressColumn(body));
  const addresses = fallback === undefined ? named : [fallback];

  const layout: Layout = { name, first, middle, last, section, addresses, kept: [], header };
  // Beside "Vorname" or "Apellidos", a plain "Name" or "Nombre" is the other half.
  if (name !== undefined && (first === undefined) !== (last === undefined)) {
    const half = first ?? last ?? 0;
    const isWhole = ({ cells }: Row): boolean => (cells[name] ?? '').includes(cells[half] ?? '');
    const isHalf = !/full|prefer/i.test(`${header.cells[name]} ${header.cells[half]}`);
    if (isHalf && body.filter(isWhole).length <= body.length / 2)
      Object.assign(layout, { first: first ?? name, last: last ?? name, name: undefined });
  }
  // A second column such as "Lab" or "Tutorial" may well hold grades.
  const kept = headings.filter(({ meaning, index }) => meaning !== 'section' || index === section);
  const indexes = new Set([...kept.map(({ index }) => index), ...addresses]);
  const byHeader = [...indexes]
    .sort((a, b) => a - b)
    .map((index): [string, number] => [header.cells[index] ?? '', index]);
  layout.kept = byHeader.filter(
    ([text], at) => text !== '' && byHeader.findIndex(([other]) => other === text) === at,
  );
  return layout;
}

export const isNumeric = (cell: string): boolean => /^[\d .#-]+$/.test(cell);
