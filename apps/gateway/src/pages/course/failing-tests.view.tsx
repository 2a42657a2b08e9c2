import type { JSX } from 'preact';
import type { FailingTest } from '#libs/contests';
import { Section } from '../../ui/parts.js';
import type { Titles } from './course-parts.js';

const TESTS_SHOWN = 12;
const ABOUT =
  'Each student counts once for a test, however often they submit. ' +
  'Where judging stops at the first failure, the tests after it are not counted.';

/** The whole width stands for the students who tried the problem. */
function Bar({ tried, ever, still }: FailingTest): JSX.Element {
  return (
    <svg class="epm-failures" viewBox={`0 0 ${tried} 1`} preserveAspectRatio="none" aria-hidden>
      <rect class="epm-ever" width={ever} height="1" />
      <rect class="epm-still" width={still} height="1" />
    </svg>
  );
}

export function FailingTests(props: { tests: FailingTest[]; titles: Titles }): JSX.Element {
  const { tests, titles } = props;
  const title = 'Tests that fail most';
  if (tests.length === 0) return <Section title={title} rows={[]} empty="No test has failed." />;
  return (
    <Section title={title} about={ABOUT}>
      <table class="epm-failing">
        <thead>
          <tr>
            <th scope="col">Test</th>
            <td />
            <th scope="col">
              <span class="epm-key epm-ever" /> Ever failed
            </th>
            <th scope="col">
              <span class="epm-key epm-still" /> In latest submit
            </th>
          </tr>
        </thead>
        <tbody>
          {tests.slice(0, TESTS_SHOWN).map((row) => (
            <tr>
              <th scope="row">
                {row.test}{' '}
                <span class="text-secondary">{titles.get(row.problem) ?? row.problem}</span>
              </th>
              <td>
                <Bar {...row} />
              </td>
              <td>
                {row.ever} of {row.tried}
              </td>
              <td>{row.still}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {tests.length > TESTS_SHOWN && (
        <p class="text-secondary mt-2 mb-0">
          The first {TESTS_SHOWN} of {tests.length} tests that someone failed.
        </p>
      )}
    </Section>
  );
}
