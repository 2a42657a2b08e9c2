import type { ByteWindow } from '../byte-window.js';
import * as characters from '../characters.js';
import type { Place } from '../comparison.js';
import { placeOf } from '../place.js';
import { survey } from '../survey.js';

const { byteAt, columnAfter, NEWLINE, RETURN, SPACE, TAB } = characters;

export const END_OF_FILE = -1;

/** As C's isspace, which counts form feeds and vertical tabs. */
export function isSpace(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || (byte >= TAB && byte <= RETURN));
}

/** A position in a file. Columns are counted late, as only a difference needs one. */
export class Cursor {
  private line = 1;
  /** The column of the window's byte at `counted`, which is on the current line. */
  private column = 0;
  private counted: number;

  constructor(readonly window: ByteWindow) {
    this.counted = window.position;
  }

  /** The next byte of the file itself, from a ready window. */
  get next(): number {
    const { bytes, position, end, addedNewline } = this.window;
    return position < (addedNewline ? end - 1 : end) ? byteAt(bytes, position) : END_OF_FILE;
  }

  get isEmpty(): boolean {
    return this.line === 1 && this.window.position === this.window.end;
  }

  async fill(): Promise<void> {
    this.countColumns();
    await this.window.fill();
    this.counted = this.window.position;
  }

  /** Passes one byte of white space. */
  step(): void {
    const { window } = this;
    if (window.bytes[window.position++] !== NEWLINE) return;
    this.line++;
    this.column = 0;
    this.counted = window.position;
  }

  /** Passes `length` bytes without reading their tokens. */
  leap(length: number): void {
    const { bytes, position } = this.window;
    const { lines } = survey(bytes, position, position + length);
    this.window.position += length;
    if (lines === 0) return;
    this.line += lines;
    this.column = 0;
    this.counted = bytes.lastIndexOf(NEWLINE, position + length - 1) + 1;
  }

  /** False where the window must be filled first. */
  skipSpace(): boolean {
    const { window } = this;
    while (window.position < window.end && isSpace(byteAt(window.bytes, window.position))) {
      this.step();
    }
    return window.ready;
  }

  /** Where the token that goes on at `index` ends, or else the window. */
  tokenEnd(index = this.window.position): number {
    const { bytes } = this.window;
    while (!isSpace(byteAt(bytes, index))) index++;
    return index;
  }

  /** Of the token or the byte of white space that comes next. */
  place(): Place {
    this.countColumns();
    const { window, line, column } = this;
    const { bytes, position: start } = window;
    const isEnd = bytes[start] === NEWLINE;
    const kind = start === window.end ? 'end-of-file' : 'word';
    const end = Math.max(start + 1, this.tokenEnd());
    return placeOf({ window, line, column, token: { kind, start, end, isEnd } });
  }

  private countColumns(): void {
    const { bytes, position } = this.window;
    this.column = columnAfter(this.column, bytes, this.counted, position);
    this.counted = position;
  }
}
