import type { Sandbox } from '#libs/sandbox';
import { compareOutput, formatScore, parseScoringArguments, verdictOf } from '#libs/scoring';
import type { Draft, Test, TestResult } from '#libs/store';
import { solutionLimits } from './limits.js';
import type { Plan } from './plan.js';
import type { Execution, Invoke } from './program.js';
import { stripComments } from './strip-comments.js';

export interface TestReport {
  result: TestResult;
  /** What was written into the draft. */
  files: string[];
  /** Set with a Judge Error. */
  fault?: { message: string; detail: string };
}

type Grade = Pick<TestResult, 'verdict' | 'score' | 'difference'> &
  Pick<TestReport, 'fault'> & { scoreText?: string };

const STDERR_EXCERPT = 4096;

const read = (file: string) => ({ kind: 'read', file }) as const;
const write = (file: string) => ({ kind: 'write', file }) as const;

function excerpt(log: string): string {
  if (log.length <= STDERR_EXCERPT) return log;
  return `${log.slice(0, STDERR_EXCERPT / 2)}\n[...]\n${log.slice(-STDERR_EXCERPT / 2)}`;
}

/** What a judge program wrote may quote the test, so it stays out of the message. */
function helperFault(part: string, test: Test, { failure, log }: Execution): Grade | null {
  if (!failure) return null;
  const message = `The ${part} failed on test ${test.name}: ${failure.score}.`;
  return { verdict: 'JE', score: 'Judge Error', fault: { message, detail: excerpt(log) } };
}

/**
 * Takes one test through generator, solution, filter and comparison. The sandbox holds that
 * test's input alone, and never an answer: the worker compares.
 */
export class TestRunner {
  private constructor(
    private readonly sandbox: Sandbox,
    private readonly plan: Plan,
    private readonly draft: Draft,
    private readonly programs: { solution: Invoke; generator?: Invoke; filter?: Invoke },
  ) {}

  static async install(sandbox: Sandbox, plan: Plan, draft: Draft): Promise<TestRunner> {
    const { manifest } = plan.problem;
    const { javaStackMb } = manifest.limits;
    const limits = { ...solutionLimits(manifest, plan.solution.parts.language), javaStackMb };
    const programs: TestRunner['programs'] = {
      solution: await plan.solution.install(sandbox, 'solution', limits),
    };
    for (const part of ['generator', 'filter'] as const) {
      const helper = manifest[part];
      if (helper.kind !== 'program') continue;
      programs[part] = await plan[part]?.install(sandbox, part, { ...helper.limits, javaStackMb });
    }
    return new TestRunner(sandbox, plan, draft, programs);
  }

  async run(test: Test): Promise<TestReport> {
    const files: string[] = [];
    const file = (extension: string): string => {
      files.push(`${test.name}.${extension}`);
      return `${test.name}.${extension}`;
    };

    let execution: Execution | undefined;
    let grade = await this.generate(test);
    if (!grade) {
      execution = await this.programs.solution({ 0: read('sin'), 1: write('sout') });
      await this.draft.write(file('sout'), this.sandbox.get('sout'));
      if (execution.log) await this.draft.write(file('serr'), execution.log);
      grade = execution.failure ?? (await this.filter(test, file)) ?? (await this.compare(test));
    }
    const { verdict, score, difference, fault, scoreText } = grade;
    await this.draft.write(file('score'), scoreText ?? `${score}\n`);

    const showsLog = execution?.log && (test.sample || verdict !== 'AC');
    const result: TestResult = {
      name: test.name,
      sample: test.sample,
      verdict,
      score,
      cpuMs: execution?.cpuMs ?? 0,
      wallMs: execution?.wallMs ?? 0,
      memoryKb: Math.ceil((execution?.memoryBytes ?? 0) / 1024),
      difference,
      stderr: showsLog ? excerpt(execution?.log ?? '') : undefined,
    };
    return { result, files, fault };
  }

  private async generate(test: Test): Promise<Grade | null> {
    const { problem } = this.plan;
    const input = problem.stream(test.input);
    if (!this.programs.generator) {
      const stripped = problem.manifest.generator.kind === 'strip-comments';
      await this.sandbox.put('sin', stripped ? stripComments(input) : input);
      return null;
    }
    await this.sandbox.put('in', input);
    const execution = await this.programs.generator({ 0: read('in'), 1: write('sin') });
    await this.sandbox.drop('in');
    return helperFault('generator', test, execution);
  }

  private async filter(test: Test, file: (extension: string) => string): Promise<Grade | null> {
    if (!this.programs.filter) {
      await this.draft.duplicate(`${test.name}.sout`, file('fout'));
      return null;
    }
    const descriptors = { 0: read('sin'), 1: write('fout'), 3: read('sout') };
    const execution = await this.programs.filter(descriptors);
    await this.draft.write(file('fout'), this.sandbox.get('fout'));
    await this.sandbox.drop('fout');
    return helperFault('filter', test, execution);
  }

  private async compare(test: Test): Promise<Grade> {
    const { problem } = this.plan;
    const comparison = await compareOutput(
      this.draft.stream(`${test.name}.fout`),
      problem.stream(test.answer),
      parseScoringArguments(problem.manifest.comparison.args).options,
    );
    const first = comparison.firstDifference;
    return {
      verdict: verdictOf(comparison),
      score: comparison.score,
      scoreText: formatScore(comparison),
      difference: first ? { kind: first.kind, output: first.output, test: first.test } : undefined,
    };
  }
}
