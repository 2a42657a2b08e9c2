import type { JSX } from 'preact';
import { formatPoints } from '#libs/scoring';
import type { ProgramLimits, TestResult } from '#libs/store';
import type { Evidence } from '#libs/submissions';
import { DifferenceTable } from '../../ui/difference.js';
import { Listing, Messages } from '../../ui/listing.js';
import { memory, seconds } from '../../ui/units.js';
import { Score } from '../../ui/verdict.js';

const LONGEST_UNBROKEN = 10;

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

/** A name such as secret/group1/03 may break after its slashes, and anywhere if it must. */
export function TestName({ name }: { name: string }): JSX.Element {
  const parts = name.split(/(?<=\/)/);
  const mayNotFit = parts.some((part) => part.length > LONGEST_UNBROKEN);
  return (
    <span class={mayNotFit ? 'text-break' : undefined}>
      {parts.flatMap((part, index) => (index > 0 ? [<wbr />, part] : part))}
    </span>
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
        {tests.map(({ name, sample, verdict, score, cpuMs, memoryKb, points }) => (
          <tr>
            <td>
              <TestName name={name} /> {!sample && <span class="text-secondary small">hidden</span>}
            </td>
            <td>
              <Score verdict={verdict} score={score === 'Completely Correct' ? 'Correct' : score} />
              {points !== undefined && (
                <div class="text-secondary small">{formatPoints({ points })}</div>
              )}
            </td>
            <Gauge text={seconds(cpuMs)} share={limits && cpuMs / limits.cpuMs} />
            <Gauge text={memory(memoryKb)} share={limits && memoryKb / 1024 / limits.memoryMb} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function hasDetail(test: TestResult, evidence: Evidence): boolean {
  const files = evidence.tests.get(test.name);
  const whenOpen = files && (files.input ?? files.output ?? test.stderr ?? test.judgeMessage);
  return Boolean(whenOpen ?? test.teamMessage);
}

/** One test's input and output, or why they are not shown. */
export function TestDetail({
  test,
  evidence,
}: {
  test: TestResult;
  evidence: Evidence;
}): JSX.Element {
  const { name, verdict, difference, stderr, teamMessage, judgeMessage } = test;
  const files = evidence.tests.get(name);
  const messages = (
    <>
      {teamMessage && <Messages label="The checker says" text={teamMessage} mainFile="" />}
      {judgeMessage && <Messages label="The checker tells staff" text={judgeMessage} mainFile="" />}
    </>
  );
  if (!files) {
    // Only so many open tests come with their files, and those are not hidden.
    const isHidden = !test.sample && !evidence.showsAll;
    return (
      <div class="epm-stack">
        {messages}
        {isHidden && verdict !== 'AC' && (
          <p class="text-secondary text-break mb-0">
            {name} is a hidden test, so its input and your output are not shown. Try the largest,
            the smallest and the oddest inputs that the statement allows.
          </p>
        )}
      </div>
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
      {messages}
      {table}
      {stderr && <Messages label="Standard error" text={stderr} mainFile={evidence.mainFile} />}
      <div class="epm-pair">
        {input && (
          <Listing
            label={evidence.judgedBy === 'interaction' ? "The checker's input" : 'Input'}
            excerpt={input}
            of={name}
          />
        )}
        {output && (!table || evidence.filtered) && (
          <Listing label="Your output" excerpt={output} of={name} />
        )}
      </div>
    </div>
  );
}
