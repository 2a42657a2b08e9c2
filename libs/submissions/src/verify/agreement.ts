import type { Verdict } from '#libs/scoring';
import type { Expectation, Result } from '#libs/store';

type Outcome = Pick<Result, 'verdict' | 'tests' | 'points' | 'maxPoints'>;

/** The verdict of each test. One that does not compile has only that. */
function endingsOf({ verdict, tests }: Outcome): Verdict[] {
  return tests.length > 0 ? tests.map((test) => test.verdict) : [verdict];
}

function isLacking({ required }: Expectation, endings: Verdict[]): boolean {
  return required.some((choices) => !choices.some((verdict) => endings.includes(verdict)));
}

/** Whether all is well so far, but the expected failure has yet to come. */
export function awaitsMore(expectation: Expectation, outcome: Outcome): boolean {
  const endings = endingsOf(outcome);
  return (
    endings.every((verdict) => expectation.permitted.includes(verdict)) &&
    isLacking(expectation, endings)
  );
}

function pointsFault(
  { points: expected }: Expectation,
  { points, maxPoints }: Outcome,
): string | null {
  if (!expected) return null;
  if (points === undefined) return 'The problem gives no points.';
  if (expected === 'partial') {
    if (points <= 0) return 'It earns no points.';
    return points >= (maxPoints ?? Infinity) ? 'It earns all the points.' : null;
  }
  const [least, most] = expected;
  // Points are sums of fractions, and authors round them.
  const slack = 1e-6 * Math.max(1, Math.abs(points));
  if (points >= least - slack && points <= most + slack) return null;
  return `It earns ${points} points, not ${least === most ? least : `${least} to ${most}`}.`;
}

/** Why a result is not the expected one, or null where it is. A Judge Error never is. */
export function disagreement(
  expectation: Expectation | undefined,
  outcome: Outcome,
): string | null {
  if (outcome.verdict === 'JE') return 'The judge failed.';
  if (!expectation) return null;
  const { permitted } = expectation;
  if (outcome.verdict === 'CE' && !permitted.includes('CE')) return 'It does not compile.';
  const stray = outcome.tests.find(({ verdict }) => !permitted.includes(verdict));
  if (stray) return `It gets ${stray.verdict} on ${stray.name}.`;
  const endings = endingsOf(outcome);
  if (!isLacking(expectation, endings)) return pointsFault(expectation, outcome);
  const failures = [...new Set(endings)].filter((verdict) => verdict !== 'AC');
  return failures.length > 0
    ? `It fails only with ${failures.join(' and ')}.`
    : 'It passes every test.';
}
