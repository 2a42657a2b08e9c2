const describe = ({ verdict, testsRun }) =>
  verdict ? `${verdict} after ${testsRun} tests` : 'no verdict';

/** Throws unless each entry has the verdict it must have, at the test where it must. */
export function checkVerdicts(judge, entries, outcomes) {
  for (const [index, { label, expected }] of entries.entries()) {
    const { detail, ...found } = outcomes[index] ?? {};
    if (found.verdict === expected.verdict && found.testsRun === expected.testsRun) continue;
    const cause = `${judge} gave ${label} ${describe(found)}, not ${describe(expected)}`;
    throw new Error(`Wrong verdict: ${[cause, detail].filter(Boolean).join('\n')}`);
  }
}

/** A baseline prints a line `INDEX VERDICT TESTS_RUN` for each entry, in any order. */
export function parseOutcomes(text) {
  const outcomes = [];
  for (const [, index, verdict, testsRun] of text.matchAll(/^(\d+) (\w+) (\d+)$/gm)) {
    outcomes[index] = { verdict, testsRun: Number(testsRun) };
  }
  return outcomes;
}
