// Most outputs equal their test byte for byte, and such text need not be cut into tokens.

import type { ByteWindow } from './byte-window.js';
import { isWhitespace, byteAt, NEWLINE } from './characters.js';
import type { Scanner } from './scanner.js';
import { survey } from './survey.js';

/** Less than this is quicker to read as tokens. */
const SHORTEST_SKIP = 128;

/**
 * Moves both scanners over the text that their windows have in common, and tells how far: over
 * whole lines if it can, else along the line. Both have just passed a token, or both a newline.
 */
export function skipIdentical(
  output: Scanner,
  test: Scanner,
  midLine: boolean,
): 'lines' | 'tokens' | 'nothing' {
  // From different columns, equal text would still have errors under -column.
  if (output.column !== test.column) return 'nothing';
  const { bytes, position: start } = test.window;
  const common = commonLength(output.window, test.window);
  if (common < SHORTEST_SKIP) return 'nothing';

  let end = bytes.lastIndexOf(NEWLINE, start + common - 1) + 1;
  if (end <= start) {
    // A line that has not shown a token yet may be blank, or a comment.
    if (!midLine) return 'nothing';
    end = start + common - 1;
    while (end > start && !isWhitespace(byteAt(bytes, end))) end--;
    if (end === start) return 'nothing';
  }
  const { lines, hasControl, oneColumnEach } = survey(bytes, start, end);
  if (hasControl) return 'nothing';

  if (lines > 0) test.column = 0;
  else if (oneColumnEach) test.column += end - start;
  else test.advance(end);
  test.window.position = end;
  test.line += lines;
  output.window.position += end - start;
  output.line += lines;
  output.column = test.column;
  return lines > 0 ? 'lines' : 'tokens';
}

/** The length of the windows' common prefix, or a little less. */
export function commonLength(a: ByteWindow, b: ByteWindow): number {
  let most = Math.min(a.end - a.position, b.end - b.position);
  if (most < SHORTEST_SKIP) return 0;
  const equal = (from: number, to: number): boolean =>
    a.bytes.compare(
      b.bytes,
      b.position + from,
      b.position + to,
      a.position + from,
      a.position + to,
    ) === 0;

  if (!equal(0, SHORTEST_SKIP)) return 0;
  if (equal(SHORTEST_SKIP, most)) return most;
  // The native comparison does not say where the difference is, so bisect.
  let least = SHORTEST_SKIP;
  while (most - least > 16) {
    const middle = (least + most) >>> 1;
    if (equal(least, middle)) least = middle;
    else most = middle;
  }
  return least;
}
