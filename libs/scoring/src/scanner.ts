import type { ByteWindow } from './byte-window.js';
import * as characters from './characters.js';
import { separatorEnd, startsNumber, wordEnd } from './grammar.js';
import { readNumber, Token } from './token.js';

const {
  BANG,
  byteAt,
  columnAfter,
  hasControl,
  isDigit,
  isLetter,
  NEWLINE,
  RETURN,
  SPACE,
  TAB,
  tabStopAfter,
} = characters;

/** Walks one file: `seek` finds a token, `read` describes it, and `pass` moves beyond it. */
export class Scanner {
  readonly token = new Token();
  line = 1;
  /** The columns of this line that lie before the window's position. */
  column = 0;
  private skipping: 'nothing' | 'line' | 'blank-lines' | 'comment-among-blank-lines' = 'nothing';

  constructor(readonly window: ByteWindow) {}

  /** Moves to the next token or end. If false, call it again once the window has been filled. */
  seek(): boolean {
    const { window } = this;
    this.skipSpaces();
    if (!window.ready) return false;
    return (this.skipping === 'nothing' && !this.atComment()) || this.skipLines();
  }

  read(): Token {
    const { token, window } = this;
    const { bytes, position } = window;
    token.start = position;
    token.hasControl = false;
    const byte = byteAt(bytes, position);
    if (byte === NEWLINE) {
      token.kind = position === window.end ? 'end-of-file' : 'end-of-line';
      token.end = position;
    } else if (isDigit(byte) || startsNumber(bytes, position)) {
      readNumber(token, bytes);
      token.endColumn = this.column + token.end - position;
    } else {
      this.readText();
    }
    return token;
  }

  /** Moves beyond the word, number or separator just read. */
  pass(): void {
    this.window.position = this.token.end;
    this.column = this.token.endColumn;
  }

  /** Moves beyond the newline at the window's position. */
  passNewline(): void {
    this.window.position++;
    this.line++;
    this.column = 0;
  }

  /** Moves to `end`, which must be on this line. */
  advance(end: number): void {
    const { window } = this;
    this.column = columnAfter(this.column, window.bytes, window.position, end);
    window.position = end;
  }

  /** Has the next `seek` drop the rest of this line, or this and the following blank lines. */
  skip(what: 'line' | 'blank-lines'): void {
    this.skipping = what;
  }

  private readText(): void {
    const { token } = this;
    const { bytes, position } = this.window;
    if (isLetter(byteAt(bytes, position))) {
      token.kind = 'word';
      token.end = wordEnd(bytes, position);
    } else {
      token.kind = 'separator';
      token.end = separatorEnd(bytes, position);
      token.hasControl = hasControl(bytes, position, token.end);
    }
    token.endColumn = columnAfter(this.column, bytes, position, token.end);
  }

  private skipSpaces(): void {
    const { window } = this;
    const { bytes } = window;
    let i = window.position;
    for (; ; i++) {
      const byte = bytes[i];
      if (byte === SPACE) this.column++;
      else if (byte === TAB) this.column = tabStopAfter(this.column);
      else if (byte !== RETURN) break;
    }
    window.position = i;
  }

  private atComment(): boolean {
    const { bytes, position } = this.window;
    return (
      bytes[position] === BANG && bytes[position + 1] === BANG && bytes[position - 1] === NEWLINE
    );
  }

  /** The rest of `seek`, where there are comments or lines to drop. */
  private skipLines(): boolean {
    const { window } = this;
    while (window.ready) {
      if (this.skipping === 'line' || this.skipping === 'comment-among-blank-lines') {
        window.position = window.bytes.indexOf(NEWLINE, window.position);
        if (window.position === window.end) return false;
        this.passNewline();
        this.skipping = this.skipping === 'line' ? 'nothing' : 'blank-lines';
      } else if (this.atComment()) {
        this.skipping = this.skipping === 'nothing' ? 'line' : 'comment-among-blank-lines';
      } else if (this.skipping === 'blank-lines' && this.atNewline()) {
        this.passNewline();
      } else {
        this.skipping = 'nothing';
        return true;
      }
      this.skipSpaces();
    }
    return false;
  }

  private atNewline(): boolean {
    const { bytes, position, end } = this.window;
    return bytes[position] === NEWLINE && position < end;
  }
}
