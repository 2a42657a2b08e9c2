// Where tokens and their parts lie. Every scan stops at a newline, as a window ensures.

import * as characters from './characters.js';

const { byteAt, isDigit, isLetter, isSign, isWhitespace, POINT, ZERO } = characters;

/** The most bytes past a position that are needed to tell whether a token ends there. */
export const PEEK = 3;

export function startsNumber(bytes: Uint8Array, i: number): boolean {
  if (isSign(byteAt(bytes, i))) i++;
  if (bytes[i] === POINT) i++;
  return isDigit(byteAt(bytes, i));
}

export function startsExponent(bytes: Uint8Array, i: number): boolean {
  if ((byteAt(bytes, i) | 0x20) !== 0x65) return false; // e or E
  return isDigit(byteAt(bytes, isSign(byteAt(bytes, i + 1)) ? i + 2 : i + 1));
}

export function wordEnd(bytes: Uint8Array, i: number): number {
  while (isLetter(byteAt(bytes, i))) i++;
  return i;
}

export function separatorEnd(bytes: Uint8Array, i: number): number {
  for (; ; i++) {
    const byte = byteAt(bytes, i);
    if (isWhitespace(byte) || isLetter(byte) || startsNumber(bytes, i)) return i;
  }
}

export function digitsEnd(bytes: Uint8Array, i: number): number {
  while (isDigit(byteAt(bytes, i))) i++;
  return i;
}

export function zerosEnd(bytes: Uint8Array, i: number): number {
  while (bytes[i] === ZERO) i++;
  return i;
}
