import type { LogFile } from '#libs/store';
import { type LogLine, parseLogLine } from './log-line.js';

const NEWLINE = 0x0a;
/** Also the longest line that is read. */
const CHUNK_BYTES = 64 * 1024;

export interface PlacedLine {
  line: LogLine;
  start: number;
  /** Just after its newline. */
  end: number;
}

/** The lines that end within `bytes`, which lie at `offset` in their log. */
function linesIn(bytes: Buffer, offset: number): PlacedLine[] {
  const lines = [];
  for (let start = 0, end; (end = bytes.indexOf(NEWLINE, start) + 1) > 0; start = end) {
    const line = parseLogLine(bytes.toString('utf8', start, end));
    if (line) lines.push({ line, start: offset + start, end: offset + end });
  }
  return lines;
}

/** One chunk's lines that end by `end`, the newest first, and where to go on from. */
async function readBackwards(
  log: LogFile,
  end: number,
): Promise<{ lines: PlacedLine[]; next: number }> {
  const from = Math.max(0, end - CHUNK_BYTES);
  const bytes = await log.read(from, end);
  const skipped = from === 0 ? 0 : bytes.indexOf(NEWLINE) + 1;
  const lines = linesIn(bytes.subarray(skipped), from + skipped).reverse();
  // A line that fills a whole chunk is passed over.
  return { lines, next: from + skipped < end ? from + skipped : from };
}

/** One chunk's lines from `start`. `next` is `start` where only an unfinished line is left. */
export async function readForwards(
  log: LogFile,
  start: number,
): Promise<{ lines: PlacedLine[]; next: number }> {
  const bytes = await log.read(start, Math.min(log.size, start + CHUNK_BYTES));
  const whole = bytes.lastIndexOf(NEWLINE) + 1;
  const used = whole === 0 && bytes.length === CHUNK_BYTES ? CHUNK_BYTES : whole;
  return { lines: linesIn(bytes, start), next: start + used };
}

export interface PageRequest {
  end: number;
  length: number;
  /** No more than this, and one chunk, is read. */
  budgetBytes: number;
}

/**
 * The last lines before `end` that `pick` keeps. `older` is null once the log has no more of them,
 * so that the offer of another page never betrays lines that `pick` leaves out.
 */
export async function readPage<T>(
  log: LogFile,
  request: PageRequest,
  pick: (line: LogLine) => Promise<T | null>,
): Promise<{ picked: T[]; older: number | null }> {
  const picked: T[] = [];
  const first = Math.min(request.end, log.size);
  let end = first;
  while (end > 0 && first - end < request.budgetBytes) {
    const { lines, next } = await readBackwards(log, end);
    for (const placed of lines) {
      const kept = await pick(placed.line);
      if (kept === null) continue;
      if (picked.length === request.length) return { picked, older: placed.end };
      picked.push(kept);
    }
    end = next;
  }
  return { picked, older: end > 0 ? end : null };
}
