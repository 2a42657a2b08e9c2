import { printable } from '#libs/text';

export interface Line {
  kind: 'same' | 'removed' | 'added';
  /** The line's number in the older file, if it is there. */
  before: number | null;
  after: number | null;
  text: string;
}

export interface Hunks {
  /** Null for a binary or very large file. */
  hunks: Line[][] | null;
  /** Lines were left out. */
  cut: boolean;
}

const MAX_LINE_LENGTH = 500;
const KINDS: Record<string, Line['kind']> = { ' ': 'same', '-': 'removed', '+': 'added' };

/** Reads the unified difference of one file, as far as `maxLines` lines. */
export function parseHunks(patch: string, maxLines: number): Hunks {
  const hunks: Line[][] = [];
  let hunk: Line[] | null = null;
  let [before, after, count] = [0, 0, 0];
  for (const [line] of patch.matchAll(/[^\n]+/g)) {
    const start = /^@@ -(\d+)\S* \+(\d+)/.exec(line);
    const kind = KINDS[line.charAt(0)];
    if (start) {
      [before, after] = [Number(start[1]), Number(start[2])];
      hunk = [];
    } else if (!hunk) {
      if (line.startsWith('Binary files ')) return { hunks: null, cut: false };
    } else if (kind) {
      if (count++ >= maxLines) return { hunks, cut: true };
      if (hunk.length === 0) hunks.push(hunk);
      hunk.push({
        kind,
        before: kind === 'added' ? null : before++,
        after: kind === 'removed' ? null : after++,
        text: forDisplay(line.slice(1)),
      });
    }
  }
  return { hunks, cut: false };
}

function forDisplay(line: string): string {
  const text = line.replace(/\r$/, '');
  if (text.length <= MAX_LINE_LENGTH) return printable(text);
  // Do not end on half a surrogate pair.
  return `${printable(text.slice(0, MAX_LINE_LENGTH).replace(/[\ud800-\udbff]$/, ''))}…`;
}
