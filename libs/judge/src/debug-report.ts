import type { ProgramText } from './program.js';

const MAX_LINE_LENGTH = 240;
const [HEAD_LINES, TAIL_LINES] = [90, 30];
const LAST_WORDS_LINES = 4;
/** Of a run of calls from one place, how many are shown. */
const REPEATS = 3;

const TRACE_START =
  /^(?:Exception in thread |Traceback \(most recent|While evaluating |Unhandled )/m;
/** From here on, SBCL's stack holds only its own loader. */
const LISP_LOADER = /^\d+: \(EVAL-TLF [^]*/m;
const FINDING = /: runtime error: |ERROR: AddressSanitizer/;
/** Frames and headings, as opposed to a program's own messages between them. */
const FINDING_DETAIL =
  /^ +#\d+ |^(?:READ|WRITE) of size|^(?:previously )?(?:allocated|freed) by| is located | <== |^==\d+==(?:The signal|Hint)/;
const STARTUP_FRAME = /^ +#\d+ .*(?:\b__libc_start|\b_start\b|\(\S*libc\.so\.6\+)/;

const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim() !== '');

/** The end of standard error, where a failed assertion or an uncaught exception is named. */
export function lastWords(log: string): string[] {
  return linesOf(log).slice(-LAST_WORDS_LINES);
}

/** What a runtime printed as its program crashed, without what the program printed before. */
export function languageTrace(log: string): string[] {
  const start = log.search(TRACE_START);
  if (start < 0) return lastWords(log);
  // Python prints the line's text by itself, and marks the faulty part beneath it.
  return linesOf(
    log
      .slice(start)
      .replace(LISP_LOADER, '')
      .replace(/^ {2}File "(.+)", line (\d+)/gm, '  $1:$2'),
  );
}

export function sanitizerFindings(log: string): string[] {
  const lines = linesOf(log);
  if (!lines.some((line) => FINDING.test(line))) return [];
  return lines
    .filter((line) => FINDING.test(line) || FINDING_DETAIL.test(line))
    .filter((line) => !STARTUP_FRAME.test(line))
    .map((line) => line.replace(/^==\d+==/, '').replace(/ (?:at pc|\(pc) 0x.*/, ''));
}

/** Puts the source's text under each line that names a place in it, and bounds the whole. */
export function annotate(trace: readonly string[], texts: readonly ProgramText[]): string {
  const sources = new Map(texts.map(({ name, text }) => [name, text.split('\n')]));
  const lines = trace.map(tidy);
  const places = lines.map((line) => placeIn(line, sources));
  const report: string[] = [];
  let repeats = 0;
  for (const [index, line] of lines.entries()) {
    const place = places[index];
    repeats = place && place.name === places[index - 1]?.name ? repeats + 1 : 0;
    if (repeats === REPEATS) report.push(`        [more calls from ${place?.name ?? ''}]`);
    if (repeats >= REPEATS) continue;
    report.push(line);
    if (place?.text && repeats === 0 && trace[index + 1]?.trim() !== place.text) {
      report.push(`        ${place.text}`);
    }
  }
  const excess = report.length - HEAD_LINES - TAIL_LINES;
  if (excess > 1) report.splice(HEAD_LINES, excess, `[${excess} lines left out]`);
  return report.map((line) => `${shorten(line)}\n`).join('');
}

/** Without addresses of code, the sandbox's directories and control characters. */
function tidy(line: string): string {
  return shorten(line, 4 * MAX_LINE_LENGTH)
    .replace(/^( *#\d+ +)0x[\da-f]+ (?:in )?/, '$1')
    .replace(/(?<=^|[\s("])(?:\/[^\s/]+)*\/work\//g, '')
    .replaceAll('\t', '    ')
    .replace(/\p{Cc}/gu, '');
}

function placeIn(
  line: string,
  sources: ReadonlyMap<string, string[]>,
): { name: string; text: string } | undefined {
  for (const [name, file = '', number] of line.matchAll(/(?<![^\s(])([^\s():]+):(\d+)/g)) {
    const text = sources.get(file)?.[Number(number) - 1];
    if (text !== undefined) return { name, text: text.trim() };
  }
  return undefined;
}

/** The middle goes, since a frame starts with its function and ends with its place. */
function shorten(line: string, length = MAX_LINE_LENGTH): string {
  if (line.length <= length) return line;
  return `${line.slice(0, length / 2)} ... ${line.slice(-length / 2)}`;
}
