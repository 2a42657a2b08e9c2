/** Some lines of a file of any size. */
export interface Excerpt {
  /** The number of the first, from 1. */
  firstLine: number;
  lines: { text: string; cut: boolean }[];
  /** Whether the file goes on after them. */
  more: boolean;
}

const MAX_LINE_BYTES = 400;

/** Keeps the start of each wanted line, and reads no further than it must. */
export async function readExcerpt(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
  firstLine: number,
  count: number,
): Promise<Excerpt> {
  const lines: Excerpt['lines'] = [];
  let number = 1;
  let current: Buffer | null = null;
  const finish = (bytes: Buffer): void => {
    const cut = bytes.length > MAX_LINE_BYTES;
    const text = bytes.toString('utf8', 0, MAX_LINE_BYTES);
    lines.push({ text: cut ? text.replace(/\ufffd$/, '') : text, cut });
  };

  for await (const chunk of source) {
    for (let start = 0; start < chunk.length;) {
      if (lines.length === count) return { firstLine, lines, more: true };
      const newline = chunk.indexOf(0x0a, start);
      const end = newline < 0 ? chunk.length : newline;
      if (number >= firstLine) {
        const before: Buffer = current ?? Buffer.alloc(0);
        const room = MAX_LINE_BYTES + 1 - before.length;
        current = Buffer.concat([before, chunk.subarray(start, Math.min(end, start + room))]);
      }
      if (newline >= 0) {
        if (current) finish(current);
        current = null;
        number++;
      }
      start = end + 1;
    }
  }
  if (current) finish(current);
  return { firstLine, lines, more: false };
}

const LINES_BEFORE = 4;
const LINES_AROUND = 12;

export function readExcerptAround(source: AsyncIterable<Buffer>, line: number): Promise<Excerpt> {
  return readExcerpt(source, Math.max(1, line - LINES_BEFORE), LINES_AROUND);
}
