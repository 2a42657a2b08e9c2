import type { Sandbox } from '#libs/sandbox';
import type { Draft, Test } from '#libs/store';
import { compare } from './compare.js';
import { solutionLimits } from './limits.js';
import { Lookahead } from './lookahead.js';
import type { Plan } from './plan.js';
import type { Execution, Invoke } from './program.js';
import { stripComments } from './strip-comments.js';
import { TestFiles } from './test-files.js';
import { excerpt, type Grade, report, type TestReport } from './test-report.js';
import { type Solver, Validators } from './validator/validators.js';

const read = (file: string) => ({ kind: 'read', file }) as const;
const write = (file: string) => ({ kind: 'write', file }) as const;

const SOLVING = { 0: read('sin'), 1: write('sout') };

/** What a judge program wrote may quote the test, so it stays out of the message. */
function helperFault(part: string, test: Test, { failure, log }: Execution): Grade | null {
  if (!failure) return null;
  const message = `The ${part} failed on test ${test.name}: ${failure.score}.`;
  return { verdict: 'JE', score: 'Judge Error', fault: { message, detail: excerpt(log) } };
}

/**
 * Takes one test through generator, solution, filter and comparison. The sandbox holds that
 * test's input alone, and its answer only for a validator: otherwise the worker compares.
 */
export class TestRunner {
  /** Where a test is the solution's run and nothing else. */
  private readonly lookahead?: Lookahead;

  private constructor(
    private readonly sandbox: Sandbox,
    private readonly plan: Plan,
    private readonly draft: Draft,
    private readonly programs: { solution: Invoke; generator?: Invoke; filter?: Invoke },
    private readonly solver: Solver,
    private readonly validators?: Validators,
  ) {
    if (programs.generator || programs.filter || validators) return;
    const command = { ...solver.command, descriptors: SOLVING, returns: 'sout' };
    const input = { file: 'sin', of: (test: Test) => this.plainInput(test) };
    this.lookahead = new Lookahead(sandbox, plan.problem, command, input);
  }

  static async install(sandbox: Sandbox, plan: Plan, draft: Draft): Promise<TestRunner> {
    const { manifest } = plan.problem;
    const { javaStackMb } = manifest.limits;
    const limits = { ...solutionLimits(manifest, plan.solution.parts.language), javaStackMb };
    const program = plan.solution;
    const solver = { program, limits, command: await program.store(sandbox, 'solution', limits) };
    const programs: TestRunner['programs'] = {
      solution: program.invoker(sandbox, solver.command, limits),
    };
    for (const part of ['generator', 'filter'] as const) {
      const helper = manifest[part];
      if (helper.kind !== 'program') continue;
      programs[part] = await plan[part]?.install(sandbox, part, { ...helper.limits, javaStackMb });
    }
    const { comparison } = manifest;
    const validators =
      comparison.kind === 'validator'
        ? await Validators.install(sandbox, plan, comparison)
        : undefined;
    return new TestRunner(sandbox, plan, draft, programs, solver, validators);
  }

  /** `next` is the test that is likely to follow. The caller ends with `finish`. */
  async run(test: Test, next?: Test): Promise<TestReport> {
    const files = new TestFiles(this.draft, test.name);
    const outcome = await this.lookahead?.run(test, next);
    const done = outcome ? this.solver.program.assess(outcome, this.solver.limits) : undefined;
    const fault = done ? null : (this.validators?.obstacle(test) ?? (await this.generate(test)));
    if (fault) return report(test, fault, files);
    const { grade, execution } = this.validators?.isInteractive
      ? await this.validators.interact(test, 'sin', this.solver)
      : await this.solveAndCheck(test, files, done);
    if (execution.log) await files.write('serr', execution.log);
    // Only running the generator again could show this input later.
    if (this.programs.generator && (test.sample || grade.verdict !== 'AC')) {
      await files.write('sin', this.sandbox.get('sin'));
    }
    return report(test, grade, files, execution);
  }

  async finish(): Promise<void> {
    await this.lookahead?.drain();
  }

  async runUnscored(name: string, input: AsyncIterable<Buffer>): Promise<TestReport> {
    const files = new TestFiles(this.draft, name);
    await this.sandbox.put('sin', input);
    const execution = await this.solve(files);
    if (execution.log) await files.write('serr', execution.log);
    const grade = execution.failure ??
      execution.threadFailure ?? { verdict: 'AC', score: 'Finished' };
    return report({ name, sample: true }, grade, files, execution);
  }

  private async solveAndCheck(
    test: Test,
    files: TestFiles,
    done?: Execution,
  ): Promise<{ grade: Grade; execution: Execution }> {
    const execution = await this.solve(files, done);
    const grade =
      execution.failure ?? (await this.filter(test, files)) ?? (await this.check(test, files));
    if (this.programs.filter) await this.sandbox.drop('fout');
    return { grade: (grade.verdict === 'WA' ? execution.threadFailure : null) ?? grade, execution };
  }

  private async solve(files: TestFiles, done?: Execution): Promise<Execution> {
    const execution = done ?? (await this.programs.solution(SOLVING, { returns: 'sout' }));
    await files.write('sout', this.sandbox.get('sout'));
    return execution;
  }

  /** Where no program generates it. */
  private plainInput(test: Test): AsyncIterable<Buffer> {
    const { problem } = this.plan;
    const input = problem.streamTest(test.input);
    return problem.manifest.generator.kind === 'strip-comments' ? stripComments(input) : input;
  }

  private async generate(test: Test): Promise<Grade | null> {
    if (!this.programs.generator) {
      await this.sandbox.put('sin', this.plainInput(test));
      return null;
    }
    await this.sandbox.put('in', this.plan.problem.streamTest(test.input));
    const execution = await this.programs.generator({ 0: read('in'), 1: write('sin') });
    await this.sandbox.drop('in');
    return helperFault('generator', test, execution);
  }

  private async filter(test: Test, files: TestFiles): Promise<Grade | null> {
    if (!this.programs.filter) {
      await files.duplicate('sout', 'fout');
      return null;
    }
    const descriptors = { 0: read('sin'), 1: write('fout'), 3: read('sout') };
    const execution = await this.programs.filter(descriptors, { returns: 'fout' });
    await files.write('fout', this.sandbox.get('fout'));
    return helperFault('filter', test, execution);
  }

  private check(test: Test, files: TestFiles): Promise<Grade> {
    return (
      this.validators?.check(test, 'sin', this.programs.filter ? 'fout' : 'sout') ??
      compare(this.plan.problem, test, () => files.read('fout'))
    );
  }
}
