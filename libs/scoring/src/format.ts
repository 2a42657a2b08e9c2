import { CONTROL_CHARACTER, type Comparison, type Difference, type Place } from './comparison.js';

/** The text of a `.score` file: the score alone on the first line, then each kind of error. */
export function formatScore({ score, errors, firstDifference }: Comparison): string {
  // Otherwise such a Format Error would come with no reason.
  const shown = firstDifference?.kind === CONTROL_CHARACTER ? [firstDifference] : errors;
  return [score, ...shown.flatMap(describeDifference), ''].join('\n');
}

function describeDifference({ kind, count, output, test }: Difference): string[] {
  return [
    '',
    `${kind}: ${count === 1 ? '1 time, at' : `${count} times, first at`}`,
    ...describePlace('output', output),
    ...describePlace('test', test),
  ];
}

function describePlace(file: string, place: Place): string[] {
  const { line, column, token, excerpt, excerptOffset } = place;
  if (excerpt === null) return [`  ${file} line ${line}: end of file`];
  const position = `  ${file} line ${line}, column ${column}`;
  if (token === null && /^ *$/.test(excerpt)) return [`${position}: end of line`];
  const indent = Array.from(excerpt.slice(0, excerptOffset)).length;
  return [`${position}: ${token ?? 'end of line'}`, `    ${excerpt}`, `    ${' '.repeat(indent)}^`];
}
