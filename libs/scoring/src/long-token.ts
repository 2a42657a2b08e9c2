// Tokens too long for a window. They come in pieces, each valid until the next is asked for.

import { byteAt, hasControl, isSign, MINUS, POINT } from './characters.js';
import { digitsEnd, PEEK, separatorEnd, startsExponent, wordEnd, zerosEnd } from './grammar.js';
import { LongDecimal } from './long-decimal.js';
import type { Scanner } from './scanner.js';

type Pieces = AsyncGenerator<Buffer, void>;

/**
 * Yields the text (see `Likeness`) of the token just read, of whatever length. By the end the
 * scanner has passed the token and its description is complete.
 */
export async function* streamToken(scanner: Scanner): Pieces {
  const { token } = scanner;
  if (token.kind === 'word') {
    yield* streamRun(scanner, wordEnd);
  } else if (token.kind === 'separator') {
    for await (const piece of streamRun(scanner, separatorEnd)) {
      token.hasControl ||= hasControl(piece, 0, piece.length);
      yield piece;
    }
  } else {
    yield* streamNumber(scanner);
  }
  token.endColumn = scanner.column;
}

async function* streamNumber(scanner: Scanner): Pieces {
  const { token, window } = scanner;
  const decimal = new LongDecimal();
  const negative = passSign(scanner);
  token.kind = 'integer';
  token.places = 0;

  let significant = false;
  for await (const piece of streamRun(scanner, digitsEnd)) {
    const digits: Buffer = significant ? piece : piece.subarray(zerosEnd(piece, 0));
    significant ||= digits.length > 0;
    decimal.addWhole(digits);
    yield digits;
  }
  if (window.bytes[window.position] === POINT) {
    token.kind = 'float';
    scanner.advance(window.position + 1);
    for await (const piece of streamRun(scanner, digitsEnd)) {
      token.places += piece.length;
      decimal.addFraction(piece);
    }
  }
  if (startsExponent(window.bytes, window.position)) {
    token.kind = 'float';
    scanner.advance(window.position + 1);
    decimal.negativeExponent = passSign(scanner);
    for await (const piece of streamRun(scanner, digitsEnd)) decimal.addExponent(piece);
  }
  token.value = negative ? -decimal.value : decimal.value;
}

/** Passes a sign, if there is one, and tells whether it was a minus. */
function passSign(scanner: Scanner): boolean {
  const { bytes, position } = scanner.window;
  const byte = byteAt(bytes, position);
  if (isSign(byte)) scanner.advance(position + 1);
  return byte === MINUS;
}

/** Yields bytes up to where `endOf` stops, and leaves at least `PEEK` more in the window. */
async function* streamRun(scanner: Scanner, endOf: (bytes: Buffer, i: number) => number): Pieces {
  const { window } = scanner;
  while (true) {
    await window.fill();
    const { bytes, position } = window;
    const stop = endOf(bytes, position);
    const certain = window.complete ? window.end : window.end - PEEK;
    scanner.advance(Math.min(stop, certain));
    yield bytes.subarray(position, window.position);
    if (stop < certain) return;
  }
}
