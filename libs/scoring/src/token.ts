import { LOOKAHEAD } from './byte-window.js';
import * as characters from './characters.js';
import { toDouble } from './decimal.js';
import { startsExponent } from './grammar.js';

const { byteAt, isDigit, isLetter, isSign, MINUS, POINT, ZERO } = characters;

/** A token up to this long lies in a ready window, with room to spare for seeing where it ends. */
const LONGEST_SHORT_TOKEN = LOOKAHEAD / 2;

/** A scanner's current token. It is overwritten by the next, as a file may hold millions. */
export class Token {
  kind: 'word' | 'separator' | 'integer' | 'float' | 'end-of-line' | 'end-of-file' = 'end-of-file';
  /** Indexes in the window. */
  start = 0;
  end = 0;
  endColumn = 0;
  hasControl = false;

  // Of numbers only.
  value = NaN;
  places = 0;
  signed = false;
  /** Whether it has high order zeros. */
  padded = false;

  get isEnd(): boolean {
    return this.kind === 'end-of-line' || this.kind === 'end-of-file';
  }

  get isNumber(): boolean {
    return this.kind === 'float' || this.kind === 'integer';
  }

  /** A long token may run past the window, so only its start is sure until it is streamed. */
  get isLong(): boolean {
    return this.end - this.start > LONGEST_SHORT_TOKEN;
  }
}

/** Reads the number at `token.start`, converting it in the same pass. */
export function readNumber(token: Token, bytes: Buffer): void {
  const first = byteAt(bytes, token.start);
  const signed = isSign(first);
  const digitsStart = signed ? token.start + 1 : token.start;
  let i = digitsStart;
  let byte: number;
  let significand = 0;
  let places = 0;
  let exponent = 0;

  token.kind = 'integer';
  for (; isDigit((byte = byteAt(bytes, i))); i++) significand = significand * 10 + (byte - ZERO);
  if (byte === POINT) {
    token.kind = 'float';
    const fractionStart = ++i;
    for (; isDigit((byte = byteAt(bytes, i))); i++) significand = significand * 10 + (byte - ZERO);
    places = i - fractionStart;
  }
  const digitsEnd = i;
  if (isLetter(byte) && startsExponent(bytes, i)) {
    token.kind = 'float';
    const sign = byteAt(bytes, ++i);
    if (isSign(sign)) i++;
    for (; isDigit((byte = byteAt(bytes, i))); i++) exponent = exponent * 10 + (byte - ZERO);
    if (sign === MINUS) exponent = 0 - exponent;
  }

  const magnitude = toDouble(significand, exponent - places, bytes, digitsStart, digitsEnd, i);
  token.value = first === MINUS ? -magnitude : magnitude;
  token.end = i;
  token.places = places;
  token.signed = signed;
  token.padded = bytes[digitsStart] === ZERO && isDigit(byteAt(bytes, digitsStart + 1));
}
