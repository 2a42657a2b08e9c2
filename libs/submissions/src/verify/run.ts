import { type Planning, runPlan, type RunReport } from '#libs/judge';
import type { Sandbox } from '#libs/sandbox';
import type { Draft, Expectation, TestResult } from '#libs/store';
import { awaitsMore } from './agreement.js';

type Plan = Extract<Planning, { plan: unknown }>['plan'];

/**
 * Judges a problem's own solution as a submit would. Where that ends on a failure that is
 * allowed but is not the expected one, the other tests are run too. The verdict stays the submit's.
 */
export async function runToVerify(
  sandbox: Sandbox,
  plan: Plan,
  draft: Draft,
  onTest: (finished: readonly TestResult[]) => void,
  expectation: Expectation | undefined,
): Promise<RunReport> {
  const report = await runPlan(sandbox, plan, draft, onTest);
  let { finding } = report;
  while (expectation && finding.verdict !== 'JE' && awaitsMore(expectation, finding)) {
    const earlier = finding.tests;
    const done = new Set(earlier.map(({ name }) => name));
    const tests = plan.tests.filter(({ name }) => !done.has(name));
    if (tests.length === 0) break;
    // Without its groups, a plan runs any tests that it is given, and stops at a failure.
    const { finding: more } = await runPlan(
      sandbox,
      { ...plan, groups: [], tests },
      draft,
      (later) => onTest([...earlier, ...later]),
    );
    finding = { ...(more.verdict === 'JE' ? more : finding), tests: [...earlier, ...more.tests] };
  }

  // No page shows these, and a package may have dozens of solutions.
  for (const { name, sample, verdict } of finding.tests) {
    if (sample || verdict !== 'AC') continue;
    await Promise.all(['sout', 'fout'].map((type) => draft.discard(`${name}.${type}`)));
  }
  return { ...report, finding };
}
