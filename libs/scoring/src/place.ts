import { HISTORY } from './byte-window.js';
import { byteAt, isContinuation, NEWLINE, RETURN } from './characters.js';
import type { Place } from './comparison.js';
import type { Scanner } from './scanner.js';
import type { Token } from './token.js';

type Reader = Pick<Scanner, 'window' | 'line' | 'column'> & {
  token: Pick<Token, 'kind' | 'start' | 'end' | 'isEnd'>;
};

// In bytes, and within what a ready window holds, so that an excerpt cannot depend on chunks.
const BEFORE = HISTORY / 2;
const AFTER = 80;
const TOKEN = 60;
const ELLIPSIS = '...';

/** Describes the token that the scanner has just read. */
export function placeOf({ window: { bytes }, token, line, column }: Reader): Place {
  if (token.kind === 'end-of-file') {
    return { line, column: 1, token: null, excerpt: null, excerptOffset: 0 };
  }
  const lineStart = bytes.lastIndexOf(NEWLINE, token.start - 1) + 1;
  let lineEnd = bytes.indexOf(NEWLINE, token.start);
  if (lineEnd > lineStart && bytes[lineEnd - 1] === RETURN) lineEnd--;

  const start = Math.min(token.start, lineEnd);
  const before = tailOf(bytes, lineStart, start, BEFORE);
  return {
    line,
    column: column + 1,
    token: token.isEnd ? null : headOf(bytes, start, token.end, TOKEN),
    excerpt: before + headOf(bytes, start, lineEnd, AFTER),
    excerptOffset: before.length,
  };
}

function headOf(bytes: Buffer, start: number, end: number, most: number): string {
  if (end - start <= most) return printable(bytes, start, end);
  return printable(bytes, start, characterBoundary(bytes, start + most, -1)) + ELLIPSIS;
}

function tailOf(bytes: Buffer, start: number, end: number, most: number): string {
  if (end - start <= most) return printable(bytes, start, end);
  return ELLIPSIS + printable(bytes, characterBoundary(bytes, end - most, 1), end);
}

/** Gives up after the three bytes that can continue a character, as the text may not be UTF-8. */
function characterBoundary(bytes: Buffer, index: number, step: 1 | -1): number {
  for (let n = 0; n < 3 && isContinuation(byteAt(bytes, index)); n++) index += step;
  return index;
}

/** A tab becomes one space, so that a caret can be placed by counting characters. */
function printable(bytes: Buffer, start: number, end: number): string {
  return bytes
    .toString('utf8', start, end)
    .replace(/\p{Cc}/gu, (control) => (control === '\t' || control === '\r' ? ' ' : '?'));
}
