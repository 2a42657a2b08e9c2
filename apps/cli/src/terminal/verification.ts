import { formatPoints } from '#libs/scoring';
import { type Check, type Checked, isMeasuring, slowestMs, summarise } from '#libs/submissions';
import { printable } from '#libs/text';
import { paint } from './output.js';
import { describeProgress, formatResult } from './result.js';

/** The columns of a bar that reaches the limit. */
const BAR_WIDTH = 20;

const nameOf = ({ path }: Check): string =>
  printable(path.replace(/^(submissions|\+sources\+)\//, '')).replaceAll('\n', ' ');

export function describeWork(checks: readonly Check[]): string {
  if (isMeasuring(checks)) return 'Measuring the time limit';
  const waiting = checks.filter(({ outcome }) => !outcome);
  const [first] = waiting;
  return first ? `${waiting.length} to go. ${describeProgress(nameOf(first), first.view)}` : '';
}

function barOf({ limitMs, outcome: { result } }: Checked): string {
  const share = slowestMs(result.tests) / limitMs;
  const isOver = result.tests.some(({ verdict }) => verdict === 'TLE');
  const filled = '#'.repeat(Math.min(Math.ceil(share * BAR_WIDTH), BAR_WIDTH));
  const rest = paint('dim', '.'.repeat(BAR_WIDTH - filled.length));
  return `${paint(isOver ? 'red' : 'cyan', filled)}${rest}${isOver ? '>' : '|'}`;
}

/** A verification for a person, a row at a time. */
export class VerificationTable {
  private readonly nameWidth: number;
  private readonly expectedWidth: number;
  private hasHeading = false;

  constructor(checks: readonly Check[]) {
    const widest = (texts: string[]): number => Math.max(...texts.map(({ length }) => length));
    this.nameWidth = widest(['Solution', ...checks.map(nameOf)]);
    this.expectedWidth = widest(['Expected', ...checks.map(({ expected }) => expected ?? '')]);
  }

  /** The first comes with the heading. */
  row(check: Checked): string {
    const { expected, limitMs, outcome } = check;
    const { result, reason } = outcome;
    const mark = reason ? paint('red', 'FAIL') : expected ? paint('green', 'ok  ') : '    ';
    const time = result.tests.length > 0 ? (slowestMs(result.tests) / 1000).toFixed(3) : '-';
    const got = result.points === undefined ? '' : `  ${formatPoints(result)}`;
    const cells = this.cells(nameOf(check), expected ?? '-', result.verdict, time);
    const row = `${mark}  ${cells}  ${barOf(check)} ${limitMs / 1000} s${got}`;
    if (this.hasHeading) return row;
    this.hasHeading = true;
    const heading = this.cells('Solution', 'Expected', 'Got', 'Slowest');
    return `${paint('dim', `      ${heading}  ${' '.repeat(BAR_WIDTH + 1)} Limit`)}\n${row}`;
  }

  /** What went wrong with each solution that disagrees, and the sum of it all. */
  end(checks: readonly Check[]): string {
    const faults = checks.flatMap((check) => {
      if (!check.outcome?.reason) return [];
      const { result, reason } = check.outcome;
      const tests = result.tests.filter(({ verdict }) => verdict !== 'AC');
      return `\n${formatResult(nameOf(check), { ...result, tests })}\n  ${printable(reason)}`;
    });
    return [...faults, `\n${summarise(checks)}.`].join('\n');
  }

  private cells(name: string, expected: string, got: string, time: string): string {
    const padded = [name.padEnd(this.nameWidth), expected.padEnd(this.expectedWidth)];
    return [...padded, got.padEnd(3), time.padStart(7)].join('  ');
  }
}
