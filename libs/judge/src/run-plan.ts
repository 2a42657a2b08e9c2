import type { Sandbox } from '#libs/sandbox';
import type { Draft, TestResult } from '#libs/store';
import { groupCourse, plainCourse, type Tally } from './course.js';
import type { Finding, Plan } from './plan.js';
import type { TestReport } from './test-report.js';
import { TestRunner } from './test-runner.js';

export interface RunReport {
  finding: Finding;
  runs: string[];
  /** The files of the failed test, which are kept for good. */
  failedFiles: string[];
}

const ALL_PASSED = { verdict: 'AC', score: 'Completely Correct' } as const;

/** Runs the tests as their course directs, and writes their files into `draft`. */
export async function runPlan(
  sandbox: Sandbox,
  plan: Plan,
  draft: Draft,
  onTest: (finished: readonly TestResult[]) => void,
): Promise<RunReport> {
  const runner = await TestRunner.install(sandbox, plan, draft);
  const [root, ...groups] = plan.groups;
  const course = root ? groupCourse([root, ...groups], plan.tests) : plainCourse(plan.tests);
  const tests: TestResult[] = [];
  const failures = new Map<string | null, TestReport>();
  const followers = new Map(plan.tests.map((test, index) => [test, plan.tests[index + 1]]));

  const conclude = async ({ failed, ...points }: Tally): Promise<RunReport> => {
    await runner.finish();
    const { result = ALL_PASSED, files = [], fault } = failures.get(failed) ?? {};
    const { verdict, score } = result;
    const { message, runs } = plan;
    const finding = { verdict, score, firstFailed: failed, message, tests, ...points, ...fault };
    return { finding, runs, failedFiles: files };
  };

  let step = course.next();
  while (!step.done) {
    const report = await runner.run(step.value, followers.get(step.value));
    const { result } = report;
    tests.push(result);
    onTest(tests);
    if (result.verdict !== 'AC') failures.set(result.name, report);
    if (result.verdict === 'JE') return conclude({ failed: result.name });
    step = course.next(result);
  }
  return conclude(step.value);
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
