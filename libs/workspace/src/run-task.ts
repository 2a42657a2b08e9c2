import { type Finding, formatRout } from '#libs/judge';
import { splitName, type Step } from '#libs/problems';
import type { Outcome, TestResult } from '#libs/store';
import type { Maker } from './maker.js';
import { testsOfRun } from './run-tests.js';
import type { Staging } from './staging.js';

const isSolution = ({ template }: Step): boolean => template.program === 'P';

/** A verdict is never taken from an earlier run. */
const isForced = (step: Step): boolean => isSolution(step) || step.template.action === 'compare';

/** Scores one test, as a submit would. */
async function judgeTest(maker: Maker, staging: Staging, name: string): Promise<TestResult> {
  const target = `${name}.score`;
  const failed = await maker.make(target, isForced);
  const solution = maker.reportOf(`${name}.sout`);
  const last = maker.reportOf(failed?.target ?? target);
  const isOwnFault =
    !failed || isSolution(failed) || failed.input?.startsWith(`${staging.files.problem}.`);
  let grade = (isOwnFault && last?.grade) || { verdict: 'JE' as const, score: 'Judge Error' };
  if (grade.verdict === 'WA') grade = solution?.grade ?? grade;

  if (failed || grade !== last?.grade) {
    const earlier = staging.files.makefiles.get(target);
    const makefile = { template: 'X.fout->X.score', choices: earlier?.choices ?? null, made: null };
    await staging.write(target, [Buffer.from(`${grade.score}\n`)], () => makefile);
  }
  const { cpuMs = 0, memoryKb = 0 } = solution ?? {};
  return { name, sample: true, ...grade, cpuMs, wallMs: cpuMs, memoryKb };
}

/** Makes the score of each test of a .run file, as far as the first failure, and then its .rout. */
export async function performRun(
  maker: Maker,
  staging: Staging,
  runFile: string,
  onTest: (finished: TestResult[], total: number) => void,
): Promise<NonNullable<Outcome['run']>> {
  const start = new Date();
  const names = await testsOfRun(staging.files, runFile);
  const result: Finding = {
    verdict: 'AC',
    score: 'Completely Correct',
    firstFailed: null,
    message: '',
    tests: [],
  };
  const shadowing = names
    .flatMap((name) => [`${name}.in`, `${name}.ftest`])
    .filter((name) => staging.files.shadows(name));
  if (shadowing.length > 0)
    result.message = `Your own ${shadowing.join(', ')} stood in for the project's.`;
  for (const name of names) {
    onTest(result.tests, names.length);
    const test = await judgeTest(maker, staging, name);
    if (test.verdict !== 'CE') result.tests.push(test);
    if (test.verdict === 'AC') continue;
    Object.assign(result, {
      verdict: test.verdict,
      score: test.score,
      firstFailed: test.verdict === 'CE' ? null : name,
    });
    break;
  }

  const { base } = splitName(runFile);
  const rout = formatRout([base], result, start, new Date());
  await staging.write(`${base}.rout`, [Buffer.from(rout)], () => ({
    template: 'run',
    choices: null,
    made: null,
  }));
  return { result, rout };
}
