import type { JSX } from 'preact';
import type { TestResult } from '#libs/store';
import { slowestMs } from '#libs/submissions';
import { seconds } from '../../ui/units.js';

/** Where the limit lies, as a percentage of the width: what overran it needs room to show. */
const LIMIT_AT = 88;
const END_AT = 98;
const QUARTERS = [0, 0.25, 0.5, 0.75];

const xOf = (share: number): string => `${Math.min(share * LIMIT_AT, END_AT).toFixed(1)}%`;

/** The rows of the chart share it: each is drawn against its own language's limit. */
export function TimeAxis({ limitsMs }: { limitsMs: number[] }): JSX.Element {
  const [only, ...others] = new Set(limitsMs);
  const labelOf = (share: number): string =>
    only && others.length === 0 ? `${(share * only) / 1000} s` : `${share * 100}%`;
  return (
    <svg class="epm-times epm-axis" aria-hidden="true">
      <text x="0" y="14">
        0
      </text>
      <text x={xOf(0.5)} y="14" text-anchor="middle">
        {labelOf(0.5)}
      </text>
      <text x={xOf(1)} y="14" text-anchor="middle" class="epm-limit-label">
        Limit {only && others.length === 0 && labelOf(1)}
      </text>
    </svg>
  );
}

/** One row: a bar as far as the slowest test, and a mark for each test. */
export function TimeBar({
  tests,
  limitMs,
}: {
  tests: readonly TestResult[];
  limitMs: number;
}): JSX.Element {
  const isOver = tests.some(({ verdict }) => verdict === 'TLE');
  // One that waited out the wall clock may have used no CPU at all.
  const shareOf = ({ verdict, cpuMs }: TestResult): number =>
    verdict === 'TLE' ? Infinity : cpuMs / limitMs;
  const slowest = slowestMs(tests);
  const tone = isOver ? 'epm-danger' : slowest > limitMs / 2 ? 'epm-warning' : '';
  const label = isOver
    ? `Over the limit of ${seconds(limitMs)}`
    : `Slowest test: ${seconds(slowest)} of ${seconds(limitMs)}`;
  return (
    <svg
      class={`epm-times ${tone}`}
      {...(tests.length > 0 ? { role: 'img', 'aria-label': label } : { 'aria-hidden': true })}
    >
      {QUARTERS.map((share) => (
        <line x1={xOf(share)} x2={xOf(share)} y2="100%" class="epm-gridline" />
      ))}
      {tests.length > 0 && (
        <rect y="25%" height="50%" width={xOf(isOver ? Infinity : slowest / limitMs)} rx="2" />
      )}
      {[...new Set(tests.map((test) => xOf(shareOf(test))))].map((x) => (
        <line x1={x} x2={x} y1="25%" y2="75%" class="epm-test-mark" />
      ))}
      <line x1={xOf(1)} x2={xOf(1)} y2="100%" class="epm-limit-line" />
    </svg>
  );
}
