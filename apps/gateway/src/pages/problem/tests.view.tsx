import type { JSX } from 'preact';
import type { ProgramLimits, TestResult } from '#libs/store';
import type { Evidence } from '#libs/submissions';
import { DifferenceTable } from '../../ui/difference.js';
import { Listing, Messages } from '../../ui/listing.js';
import { megabytes, Score, seconds } from '../../ui/verdict.js';

function Gauge({ text, share }: { text: string; share?: number }): JSX.Element {
  const tone = share === undefined || share < 0.7 ? '' : share < 1 ? 'epm-warning' : 'epm-danger';
  return (
    <td>
      {text}
      {share !== undefined && (
        <progress class={`epm-bar ${tone}`} value={Math.min(share, 1)} aria-hidden="true" />
      )}
    </td>
  );
}

/** The limits are known once the result is. */
export function TestTable({
  tests,
  limits,
}: {
  tests: TestResult[];
  limits?: ProgramLimits;
}): JSX.Element {
  return (
    <table class="table card-table epm-tests" aria-label="Tests">
      <thead>
        <tr>
          <th>Test</th>
          <th>Result</th>
          <th>Time {limits && <span>of {limits.cpuMs / 1000} s</span>}</th>
          <th>Memory {limits && <span>of {limits.memoryMb} MB</span>}</th>
        </tr>
      </thead>
      <tbody>
        {tests.map(({ name, sample, verdict, score, cpuMs, memoryKb }) => (
          <tr>
            <td>
              {name} {!sample && <span class="text-secondary small">hidden</span>}
            </td>
            <td>
              <Score verdict={verdict} score={score === 'Completely Correct' ? 'Correct' : score} />
            </td>
            <Gauge text={seconds(cpuMs)} share={limits && cpuMs / limits.cpuMs} />
            <Gauge text={megabytes(memoryKb)} share={limits && memoryKb / 1024 / limits.memoryMb} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** One test's input and output, or why they are not shown. */
export function TestDetail({
  test,
  evidence,
}: {
  test: TestResult;
  evidence: Evidence;
}): JSX.Element {
  const { name, difference, stderr } = test;
  const files = evidence.tests.get(name);
  if (!files) {
    return (
      <p class="text-secondary mb-0">
        {name} is a hidden test, so its input and your output are not shown. Try the largest, the
        smallest and the oddest inputs that the statement allows.
      </p>
    );
  }
  const { input, output, compared, expected } = files;
  const table = difference && compared && expected && (
    <DifferenceTable
      difference={difference}
      compared={compared}
      expected={expected}
      filtered={evidence.filtered}
    />
  );
  return (
    <div class="epm-stack">
      {table}
      {stderr && <Messages label="Standard error" text={stderr} mainFile={evidence.mainFile} />}
      <div class="epm-pair">
        {input && <Listing label="Input" excerpt={input} of={name} />}
        {output && (!table || evidence.filtered) && (
          <Listing label="Your output" excerpt={output} of={name} />
        )}
      </div>
    </div>
  );
}
