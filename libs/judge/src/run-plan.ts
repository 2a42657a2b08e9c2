import type { Sandbox } from '#libs/sandbox';
import type { Draft, TestResult } from '#libs/store';
import type { Finding, Plan } from './plan.js';
import { TestRunner } from './test-runner.js';

export interface RunReport {
  finding: Finding;
  runs: string[];
  /** The files of the failed test, which are kept for good. */
  failedFiles: string[];
}

/** Runs the tests in order, as far as the first failure, and writes their files into `draft`. */
export async function runPlan(
  sandbox: Sandbox,
  plan: Plan,
  draft: Draft,
  onTest: (finished: readonly TestResult[]) => void,
): Promise<RunReport> {
  const runner = await TestRunner.install(sandbox, plan, draft);
  const tests: TestResult[] = [];
  const passed = { firstFailed: null, message: plan.message, tests };
  for (const test of plan.tests) {
    const { result, files, fault } = await runner.run(test);
    tests.push(result);
    onTest(tests);
    if (result.verdict === 'AC') continue;
    const { verdict, score } = result;
    return {
      finding: { verdict, score, ...passed, firstFailed: test.name, ...fault },
      runs: plan.runs,
      failedFiles: files,
    };
  }
  return {
    finding: { verdict: 'AC', score: 'Completely Correct', ...passed },
    runs: plan.runs,
    failedFiles: [],
  };
}

/** The name of the one test of a run on an account's own input. */
export const OWN_INPUT = 'input';

/** Runs the solution once. Its output is kept, and neither filtered nor compared. */
export async function runOnInput(
  sandbox: Sandbox,
  plan: Plan,
  draft: Draft,
  input: AsyncIterable<Buffer>,
): Promise<RunReport> {
  const runner = await TestRunner.install(sandbox, plan, draft);
  const { result, files } = await runner.runUnscored(OWN_INPUT, input);
  const { verdict, score } = result;
  const firstFailed = verdict === 'AC' ? null : OWN_INPUT;
  const finding = { verdict, score, firstFailed, message: plan.message, tests: [result] };
  return { finding, runs: [], failedFiles: files };
}
