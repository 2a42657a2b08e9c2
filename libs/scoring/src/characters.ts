// Text is never decoded for comparison: every rule can be stated on the bytes of its UTF-8.
//
// Modules with hot loops copy these names into local constants, which V8 folds into the code,
// whereas it loads and checks an import at every use.

export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
const QUESTION_MARK = 0x3f;
const DELETE = 0x7f;

export function byteAt(bytes: Uint8Array, index: number): number {
  return bytes[index] ?? 0;
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

export function isSign(byte: number): boolean {
  return byte === 0x2b || byte === 0x2d;
}

/** An ASCII letter, or any byte of a non-ASCII character. */
export function isLetter(byte: number): boolean {
  const lower = byte | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || byte >= 0x80;
}

/** A byte of a UTF-8 character other than its first. */
export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function isWhitespace(byte: number): boolean {
  return byte === SPACE || byte === NEWLINE || byte === TAB || byte === RETURN;
}

export function isControl(byte: number): boolean {
  return (byte < SPACE && !isWhitespace(byte)) || byte === DELETE;
}

export function hasControl(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (isControl(byteAt(bytes, i))) return true;
  return false;
}

/** Lower case for an ASCII letter, and `?` for a control character. */
export function fold(byte: number): number {
  if (byte >= 0x41 && byte <= 0x5a) return byte | 0x20;
  return isControl(byte) ? QUESTION_MARK : byte;
}

export function tabStopAfter(column: number): number {
  return column + 8 - (column % 8);
}

/** The column reached by part of a line after `column`. Reads the byte before `start`. */
export function columnAfter(column: number, bytes: Uint8Array, start: number, end: number): number {
  for (let i = start; i < end; i++) {
    const byte = byteAt(bytes, i);
    if (byte === TAB) column = tabStopAfter(column);
    else if (isContinuation(byte) ? !isLetter(byteAt(bytes, i - 1)) : byte !== RETURN) column++;
  }
  return column;
}
