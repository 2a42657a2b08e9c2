import { rankFeed, type Row } from '#libs/contests/standings';
import { printable } from '#libs/text';
import { EXIT } from '../exit-status.js';
import { chunksOf } from '../file-chunks.js';
import { complain, paint, print, printJson } from '../terminal/output.js';

interface Placing {
  rank: number;
  team: string;
  solved: number;
  minutes: number;
  points?: number;
}

/** By points there is no penalty, and the minute of the last improvement breaks ties. */
function placingOf(row: Row, isByPoints: boolean): Placing {
  const { rank, team, solved, minutes, points, lastMinute } = row;
  const placing = { rank, team: team.id, solved, minutes };
  return isByPoints ? { ...placing, minutes: lastMinute ?? 0, points } : placing;
}

function tableOf(rows: readonly Row[], isByPoints: boolean): string {
  const oneLine = (text: string): string => printable(text).replace(/\s+/g, ' ');
  const heading = ['Rank', 'Team', 'Solved', 'Minutes', ...(isByPoints ? ['Points'] : []), 'Name'];
  const body = rows.map((row) =>
    [...Object.values(placingOf(row, isByPoints)).map(String), row.team.name].map(oneLine),
  );
  const widths = heading.map(({ length }, column) =>
    body.reduce((widest, cells) => Math.max(widest, cells[column]?.length ?? 0), length),
  );
  const aligned = (cell: string, column: number): string =>
    ['Team', 'Name'].includes(heading[column] ?? '')
      ? cell.padEnd(widths[column] ?? 0)
      : cell.padStart(widths[column] ?? 0);
  const lineOf = (cells: string[]): string => cells.map(aligned).join('  ').trimEnd();
  return [paint('bold', lineOf(heading)), ...body.map(lineOf)].join('\n');
}

export async function standings(feed: string, flags: { json?: boolean }): Promise<number> {
  const ranked = await (feed === '-'
    ? rankFeed(process.stdin, 'standard input')
    : rankFeed(chunksOf(feed), feed));
  const rows = ranked.standings.rows();
  const isByPoints = ranked.standings.rules.ranking === 'points';
  if (flags.json) printJson(rows.map((row) => placingOf(row, isByPoints)));
  else print(tableOf(rows, isByPoints));
  for (const note of ranked.notes) complain(note);
  return EXIT.success;
}
