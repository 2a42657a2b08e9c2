import { basename } from 'node:path';

const PLACED = /^(?:\.\/)?([^\n:()]+\.\w+):(\d+): (.+)$/m;
/** Errors that TeX gives no place: a missing file, or an end that came too soon. */
const UNPLACED = /^! ?(.+)$/m;
const MAX_LINE_LENGTH = 300;

/** The fault that stopped pdflatex, as `FILE:LINE: MESSAGE` and the text that it had just read. */
export function faultIn(log: string, main: string, lastLine: number): string | undefined {
  const [placed, unplaced] = [PLACED.exec(log), UNPLACED.exec(log)];
  const first = unplaced && (!placed || unplaced.index < placed.index) ? unplaced : placed;
  if (!first) return undefined;

  const [, file = main, line = lastLine] = placed ?? [];
  const rest = log.slice(first.index);
  // With no place, TeX stopped because it had run out of input.
  const message =
    !placed && first[1] === 'Emergency stop.'
      ? 'The file ends without \\end{document}.'
      : first.at(-1);
  const context = /^l\.\d+ (.*\S)/m.exec(rest)?.[1];
  return [
    `${file.startsWith('/') ? basename(file) : file}:${line}: ${message ?? ''}`,
    ...(context ? [`    ${context.trim()}`] : []),
  ]
    .map((text) => text.slice(0, MAX_LINE_LENGTH))
    .join('\n');
}
