import * as characters from './characters.js';
import { zerosEnd } from './grammar.js';
import type { Scanner } from './scanner.js';

const { byteAt, fold } = characters;

/**
 * How the texts of two tokens of one kind compare. `folded` texts differ only in letter case, or in
 * control characters that read as `?`. An integer's text is its significant digits.
 */
export type Likeness = 'same' | 'folded' | 'different';

/** For the short tokens that the scanners have just read. */
export function likenessOf(output: Scanner, test: Scanner): Likeness {
  const { kind } = test.token;
  if (kind === 'float' || kind !== output.token.kind) return 'different';
  const outputStart = textStart(output);
  const testStart = textStart(test);
  const length = test.token.end - testStart;
  if (length !== output.token.end - outputStart) return 'different';
  return compareBytes(output.window.bytes, outputStart, test.window.bytes, testStart, length);
}

/** For texts that come in pieces. Reads both to their ends. */
export async function likenessOfStreams(
  output: AsyncIterator<Buffer, void>,
  test: AsyncIterator<Buffer, void>,
): Promise<Likeness> {
  let likeness: Likeness = 'same';
  let a = await nextPiece(output);
  let b = await nextPiece(test);
  while (a && b && likeness !== 'different') {
    const length = Math.min(a.length, b.length);
    if (a.compare(b, 0, length, 0, length) !== 0) likeness = compareBytes(a, 0, b, 0, length);
    a = length < a.length ? a.subarray(length) : await nextPiece(output);
    b = length < b.length ? b.subarray(length) : await nextPiece(test);
  }
  if (a ?? b) likeness = 'different';
  while (a) a = await nextPiece(output);
  while (b) b = await nextPiece(test);
  return likeness;
}

async function nextPiece(pieces: AsyncIterator<Buffer, void>): Promise<Buffer | null> {
  while (true) {
    const next = await pieces.next();
    if (next.done) return null;
    if (next.value.length > 0) return next.value;
  }
}

function textStart({ token, window }: Scanner): number {
  if (token.kind !== 'integer') return token.start;
  return zerosEnd(window.bytes, token.signed ? token.start + 1 : token.start);
}

function compareBytes(a: Buffer, aStart: number, b: Buffer, bStart: number, n: number): Likeness {
  let likeness: Likeness = 'same';
  for (let i = 0; i < n; i++) {
    const x = byteAt(a, aStart + i);
    const y = byteAt(b, bStart + i);
    if (x === y) continue;
    if (fold(x) !== fold(y)) return 'different';
    likeness = 'folded';
  }
  return likeness;
}
