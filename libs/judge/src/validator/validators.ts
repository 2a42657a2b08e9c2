import {
  type Command,
  type Descriptor,
  type Outcome,
  type Sandbox,
  TEST_FILE_BYTES,
} from '#libs/sandbox';
import type { Manifest, Test } from '#libs/store';
import { wallMsOf } from '../limits.js';
import type { Plan } from '../plan.js';
import { type Allowance, argumentFault, type Execution, type Program } from '../program.js';
import type { Grade } from '../test-report.js';
import { ACCEPTS, type Feedback, FEEDBACK_FILES, gradeOf } from './ruling.js';
import { interactiveGrade, validatorFault } from './ruling.js';

type Rules = Extract<Manifest['comparison'], { kind: 'validator' }>;

/** A solution, stored in the sandbox. */
export interface Solver {
  program: Program;
  command: Command;
  limits: Allowance;
}

/** Hidden names, which none of a validator's own files has. */
const [INPUT, ANSWER, FEEDBACK] = ['.test/test.in', '.test/test.ans', '.feedback'];
const FEEDBACK_BYTES = 64 * 1024;

const pipes = (from: 0 | 1, to: 0 | 1): Record<number, Descriptor> => ({
  0: { kind: 'read-pipe', pipe: from },
  1: { kind: 'write-pipe', pipe: to },
});

/**
 * A problem's validators in a sandbox. A test's files and the feedback directory lie only in the
 * judge role's directory, and only while a validator runs.
 */
export class Validators {
  private constructor(
    private readonly sandbox: Sandbox,
    private readonly plan: Plan,
    private readonly rules: Rules,
    private readonly commands: readonly Command[],
  ) {}

  static async install(sandbox: Sandbox, plan: Plan, rules: Rules): Promise<Validators> {
    const { javaStackMb } = plan.problem.manifest.limits;
    const commands: Command[] = [];
    for (const [index, program] of plan.validators.entries()) {
      commands.push(
        await program.store(sandbox, `validator${index}`, { ...rules.limits, javaStackMb }),
      );
    }
    return new Validators(sandbox, plan, rules, commands);
  }

  get isInteractive(): boolean {
    return this.rules.interactive;
  }

  /** Why no validator can be run on the test, if so. */
  obstacle(test: Test): Grade | null {
    const { files } = this.plan.problem.manifest;
    if ([test.input, test.answer].some((path) => (files[path]?.bytes ?? 0) > TEST_FILE_BYTES)) {
      const cause = `it cannot be given a test file of over ${TEST_FILE_BYTES / 2 ** 20} MB`;
      return validatorFault(test.name, cause);
    }
    const fault = argumentFault(this.argumentsOf(test));
    return fault && validatorFault(test.name, 'its arguments cannot be passed', fault.message);
  }

  /** `input` and `output` are stored in the sandbox. The first validator not to accept decides. */
  async check(test: Test, input: string, output: string): Promise<Grade> {
    await this.sandbox.put('answer', this.plan.problem.streamTest(test.answer));
    let grade: Partial<Grade> = {};
    for (const command of this.commands) {
      const outcome = await this.sandbox.run({
        ...this.commandOn(test, command, input),
        descriptors: { 0: { kind: 'read', file: output }, 1: { kind: 'log' } },
      });
      const own = await this.grade(test, outcome);
      grade = own.verdict === 'AC' ? { ...own, points: own.points ?? grade.points } : own;
      if (own.verdict !== 'AC') break;
    }
    await this.sandbox.drop('answer');
    return grade as Grade;
  }

  /** Joins the solution to the validator. `input` is stored in the sandbox. */
  async interact(
    test: Test,
    input: string,
    solution: Solver,
  ): Promise<{ grade: Grade; execution: Execution }> {
    await this.sandbox.put('answer', this.plan.problem.streamTest(test.answer));
    const validator = this.commandOn(test, this.commands[0] as Command, input);
    // It must outlast a solution that never answers, or both waiting would be its failure.
    const wallMs = validator.limits.wallMs + wallMsOf(solution.limits);
    const [judged, solved] = (await this.sandbox.runGroup([
      {
        ...validator,
        limits: { ...validator.limits, wallMs },
        descriptors: pipes(0, 1),
        endsGroupUnless: ACCEPTS,
      },
      { ...solution.command, descriptors: pipes(1, 0) },
    ])) as [Outcome, Outcome];
    await this.sandbox.drop('answer');

    const execution = solution.program.assess(solved, solution.limits);
    const own = await this.grade(test, judged, wallMs);
    const grade = interactiveGrade(own, judged.place < solved.place, execution.failure);
    return { grade, execution };
  }

  private argumentsOf(test: Test): string[] {
    return [INPUT, ANSWER, `${FEEDBACK}/`, ...this.rules.args, ...(test.args ?? [])];
  }

  private commandOn(test: Test, command: Command, input: string): Command {
    return {
      ...command,
      argv: [...command.argv, ...this.argumentsOf(test)],
      inputs: [
        ...(command.inputs ?? []),
        { file: input, path: INPUT },
        { file: 'answer', path: ANSWER },
      ],
      collect: { directory: FEEDBACK, prefix: 'feedback' },
    };
  }

  private async grade(test: Test, outcome: Outcome, wallMs?: number): Promise<Grade> {
    const feedback: Feedback = {};
    for (const name of outcome.collected) {
      const known = FEEDBACK_FILES.find((each) => each === name);
      if (known) feedback[known] = await endsOf(this.sandbox.get(`feedback/${name}`));
      await this.sandbox.drop(`feedback/${name}`);
    }
    const { groups } = this.plan;
    const group = groups.find(({ name }) => name === test.group) ?? groups[0];
    const fullPoints = this.rules.scores && group ? group.acceptPoints : null;
    const limits = { ...this.rules.limits, wallMs };
    return gradeOf({ ...outcome, feedback }, { test: test.name, limits, fullPoints });
  }
}

/** The start and the end of a file, where a validator's last words are. It is read to its end. */
async function endsOf(file: AsyncIterable<Buffer>): Promise<string> {
  let kept = Buffer.alloc(0);
  for await (const chunk of file) {
    kept = Buffer.concat([kept, chunk]);
    if (kept.length <= 2 * FEEDBACK_BYTES) continue;
    kept = Buffer.concat([kept.subarray(0, FEEDBACK_BYTES), kept.subarray(-FEEDBACK_BYTES)]);
  }
  return kept.toString();
}
