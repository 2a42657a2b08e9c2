import { setImmediate } from 'node:timers/promises';
import { NEWLINE } from './characters.js';

export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A ready window holds this much after its position, or else the rest of the file. */
export const LOOKAHEAD = 1024;
/** A window holds this much before its position, or else the start of the file. */
export const HISTORY = 64;

const CAPACITY = 128 * 1024;
/** Bytes read between turns of the event loop. A chunk costs extra, so that empty ones count. */
const WORK_PER_TURN = 256 * 1024;
const WORK_PER_CHUNK = 64;
const NOTHING = new Uint8Array(0);

/**
 * A bounded view that slides over a file and hides how the file was cut into chunks.
 *
 * Newlines stand before the file's first byte and at `end`, so that no scan needs a bounds check,
 * and one is added to a last line that lacks it.
 */
export class ByteWindow {
  bytes = Buffer.allocUnsafe(128);
  position = 1;
  end = 1;
  /** Whether `end` is the end of the file. */
  complete = false;
  /** Whether the newline before `end` is not the file's own. */
  addedNewline = false;

  private readonly chunks: AsyncIterator<Uint8Array, unknown> | Iterator<Uint8Array, unknown>;
  /** What did not fit of the last chunk. The source may reuse a chunk once asked for the next. */
  private rest: Uint8Array = NOTHING;
  private work = 0;
  private closed = false;

  constructor(source: ByteSource) {
    this.chunks =
      Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
    this.bytes[0] = NEWLINE;
  }

  get ready(): boolean {
    return this.end - this.position >= LOOKAHEAD || this.complete;
  }

  /** Makes the window ready. This may move its bytes, so earlier indexes no longer hold. */
  async fill(): Promise<void> {
    if (this.ready) return;
    this.slide();
    // More than is needed, so that tiny chunks do not cost a slide for each token.
    while (this.end - this.position < 2 * LOOKAHEAD && !this.closed) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) {
          this.addedNewline = this.bytes[this.end - 1] !== NEWLINE;
          if (this.addedNewline) this.bytes[this.end++] = NEWLINE;
          this.complete = true;
          break;
        }
        this.rest = next.value;
      }
      this.work += this.take() + WORK_PER_CHUNK;
      if (this.work >= WORK_PER_TURN) {
        this.work = 0;
        // Awaiting a source that is in memory never lets a timer run.
        await setImmediate();
      }
    }
    this.bytes[this.end] = NEWLINE;
  }

  async close(): Promise<void> {
    this.closed = true;
    try {
      await this.chunks.return?.();
    } catch {
      // It cannot change the result, and must not hide the error that ended the comparison.
    }
  }

  private slide(): void {
    const dropped = this.position - HISTORY;
    if (dropped <= 0) return;
    this.bytes.copyWithin(0, dropped, this.end);
    this.position -= dropped;
    this.end -= dropped;
  }

  /** Moves as much of `rest` into the window as fits, and returns how much that was. */
  private take(): number {
    const { rest } = this;
    const length = Math.min(rest.length, CAPACITY - this.end);
    // Room for two newlines: the last line's, and the one at `end`.
    const needed = this.end + length + 2;
    if (needed > this.bytes.length) {
      const larger = Buffer.allocUnsafe(Math.min(2 * needed, CAPACITY + 2));
      this.bytes.copy(larger, 0, 0, this.end);
      this.bytes = larger;
    }
    const whole = length === rest.length;
    this.bytes.set(whole ? rest : rest.subarray(0, length), this.end);
    this.rest = whole ? NOTHING : rest.subarray(length);
    this.end += length;
    return length;
  }
}

/** Both sources are closed however `use` ends. */
export async function withWindows<T>(
  output: ByteSource,
  test: ByteSource,
  use: (output: ByteWindow, test: ByteWindow) => Promise<T>,
): Promise<T> {
  let outputWindow: ByteWindow | undefined;
  let testWindow: ByteWindow | undefined;
  try {
    outputWindow = new ByteWindow(output);
    testWindow = new ByteWindow(test);
    return await use(outputWindow, testWindow);
  } finally {
    await Promise.all([outputWindow?.close(), testWindow?.close()]);
  }
}
