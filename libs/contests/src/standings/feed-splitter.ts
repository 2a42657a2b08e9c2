/** What should be one event, and the line on which it starts. */
export interface Piece {
  text: string;
  line: number;
  /** False where it ended before its last brace. */
  isWhole: boolean;
}

/** Files that were joined leave a byte-order mark in the middle, and DOS a Ctrl-Z at the end. */
const BETWEEN_EVENTS = ' \t\r\n,[]\ufeff\x1a';

/** Cuts a feed into its events as it arrives: one to a line, indented over several, or in an array. */
export class FeedSplitter {
  private line = 1;
  private last = '';
  private isArray = false;
  private open: { text: string; line: number; isObject: boolean } | null = null;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;

  *write(chunk: string): Generator<Piece> {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const char = chunk.charAt(index);
      const endsLine = char === '\r' || (char === '\n' && this.last !== '\r');
      this.last = char;
      if (!this.open && !BETWEEN_EVENTS.includes(char)) {
        this.open = { text: '', line: this.line, isObject: char === '{' };
        start = index;
      }
      if (!this.open) {
        this.isArray ||= char === '[';
      } else if (endsLine) {
        this.open.text += chunk.slice(start, index);
        start = index;
        if (!this.maySpanLines()) yield* this.end();
      } else if (this.open.isObject && this.closes(char)) {
        this.open.text += chunk.slice(start, index + 1);
        yield* this.take(true);
      }
      if (endsLine) this.line += 1;
    }
    if (this.open) this.open.text += chunk.slice(start);
  }

  /** Whatever is left open. */
  end(): Generator<Piece> {
    return this.take(false);
  }

  private maySpanLines(): boolean {
    if (!this.open?.isObject || this.isInString) return false;
    return this.isArray || this.open.line < this.line || this.open.text.trim() === '{';
  }

  private closes(char: string): boolean {
    if (this.isEscaped) this.isEscaped = false;
    else if (char === '"') this.isInString = !this.isInString;
    else if (this.isInString) this.isEscaped = char === '\\';
    else if (char === '{') this.depth += 1;
    else if (char === '}') return --this.depth === 0;
    return false;
  }

  private *take(isWhole: boolean): Generator<Piece> {
    const { open } = this;
    Object.assign(this, { open: null, depth: 0, isInString: false, isEscaped: false });
    if (open) yield { text: open.text, line: open.line, isWhole };
  }
}
