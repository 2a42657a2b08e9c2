import {
  formatPoints,
  isVerdictOnly,
  scoreWithPoints,
  VERDICT_NAMES,
  VERDICT_ONLY,
} from '#libs/scoring';
import type { Result, TestResult } from '#libs/store';
import type { SubmissionView } from '#libs/submissions';
import { printable } from '#libs/text';
import { paint } from './output.js';

type Place = NonNullable<TestResult['difference']>['output'];

const BAR_WIDTH = 20;

export function describeProgress(name: string, view: SubmissionView): string {
  if (view.state === 'queued' && view.place) return `${name}: number ${view.place} in the queue`;
  if (view.state !== 'running') return `${name}: waiting for a worker`;
  const { stage, done, total, measuring } = view.progress;
  if (measuring) return `${name}: measuring the problem's time limit`;
  if (stage === 'compiling') return `${name}: compiling`;
  if (total === 0) return `${name}: being judged`;
  const bar = '#'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.');
  return `${name}: [${bar}] ${done} of ${total} tests`;
}

function inVerdictColour(verdict: string, text: string): string {
  return paint(verdict === 'AC' ? 'green' : verdict === 'JE' ? 'yellow' : 'red', text);
}

function indented(text: string): string[] {
  const lines = printable(text).trimEnd().split('\n');
  return lines.map((line) => `    ${line}`);
}

function testTable(tests: readonly TestResult[]): string[] {
  const width = tests.reduce((most, { name }) => Math.max(most, name.length), 'Test'.length);
  const row = (name: string, time: string, memory: string): string =>
    `  ${name.padEnd(width)}  ${time.padStart(9)}  ${memory.padStart(8)}  `;
  const rows = tests.map(({ name, verdict, score, cpuMs, memoryKb, points }) => {
    const figures = row(
      printable(name),
      `${(cpuMs / 1000).toFixed(3)} s`,
      `${Math.ceil(memoryKb / 1024)} MB`,
    );
    return (
      figures +
      inVerdictColour(
        verdict,
        printable(points === undefined ? score : `Accepted, ${formatPoints({ points })}`),
      )
    );
  });
  return [paint('dim', `${row('Test', 'CPU time', 'Memory')}Score`), ...rows];
}

function groupTable(groups: NonNullable<Result['groups']>): string[] {
  const earned = groups.map((group) => formatPoints(group) || 'does not count');
  const nameWidth = Math.max('Group'.length, ...groups.map(({ name }) => name.length));
  const pointsWidth = Math.max(...earned.map(({ length }) => length));
  const row = (name: string, points = ''): string =>
    `  ${printable(name).padEnd(nameWidth)}  ${points.padStart(pointsWidth)}  `;
  const rows = groups.map(({ name, verdict }, index) => {
    const outcome = verdict ? inVerdictColour(verdict, VERDICT_NAMES[verdict]) : 'Skipped';
    return row(name, earned[index]) + outcome;
  });
  return [paint('dim', `${row('Group', 'Points')}Result`), ...rows];
}

function checkerLines({ name, teamMessage, judgeMessage }: TestResult, isFocus: boolean): string[] {
  const said = (verb: string, text?: string): string[] =>
    text ? [`  On ${printable(name)}, the checker ${verb}:`, ...indented(text)] : [];
  return [...said('says', teamMessage), ...(isFocus ? said('tells staff', judgeMessage) : [])];
}

function excerptLines(label: string, place: Place): string[] {
  const lead = `    ${label}, line ${place.line}:`.padEnd(26);
  if (place.excerpt === null)
    return [`    ${`${label}:`.padEnd(22)}${paint('dim', '(end of file)')}`];
  if (place.excerpt.trim() === '') return [`${lead}${paint('dim', '(blank line)')}`];
  const excerpt = printable(place.excerpt).replaceAll('\t', ' ');
  const marks = '^'.repeat(
    Math.max(1, Math.min(place.token?.length ?? 1, excerpt.length - place.excerptOffset)),
  );
  return [lead + excerpt, ' '.repeat(lead.length + place.excerptOffset) + paint('red', marks)];
}

function failureLines(test: TestResult): string[] {
  const { name, verdict, sample, difference, stderr, judgeMessage, teamMessage } = test;
  const lines: string[] = [];
  if (difference) {
    lines.push(
      `  First difference, in ${printable(name)}: ${printable(difference.kind)}`,
      ...excerptLines('output', difference.output),
      ...excerptLines('expected', difference.test),
    );
  } else if (!sample && !judgeMessage && !teamMessage && (verdict === 'WA' || verdict === 'PE')) {
    lines.push(`  ${printable(name)} is a hidden test, so its difference is not shown.`);
  }
  if (stderr) lines.push('  Standard error:', ...indented(stderr));
  return lines;
}

/** A result for a person: the score, the compiler's words, each test, and what went wrong. */
export function formatResult(name: string, result: Result): string {
  const { verdict, message, detail, tests, firstFailed, groups = [] } = result;
  const failed = tests.find((test) => test.name === firstFailed);
  return [
    `${paint('bold', printable(name))}: ${inVerdictColour(verdict, printable(scoreWithPoints(result)))}`,
    ...[message, detail].flatMap((text) => (text ? indented(text) : [])),
    ...(isVerdictOnly(result) && verdict !== 'AC' ? [`  ${VERDICT_ONLY}`] : []),
    ...(tests.length > 0 ? testTable(tests) : []),
    ...(groups.length > 0 ? groupTable(groups) : []),
    ...tests.flatMap((test) => checkerLines(test, test === failed)),
    ...(failed ? failureLines(failed) : []),
  ].join('\n');
}
