import { sha256 } from '#libs/names';
import type { Makefile, Options, Step } from '#libs/problems';
import type { StepReport } from '#libs/store';
import { ACTIONS, type Bench, texInputs } from './actions.js';
import { argumentsOf, flagsOf, optionsOf } from './step-settings.js';

/** Takes a plan's steps in a sandbox, and passes over those whose files are up to date. */
export class Maker {
  readonly reports: StepReport[] = [];

  constructor(
    private readonly bench: Bench,
    private readonly onStep: (step: Step, index: number, count: number) => void,
  ) {}

  /** Stops at the first step that fails, and returns it. `isForced` picks steps to take in any case. */
  async make(
    target: string,
    isForced: (step: Step) => boolean = () => false,
  ): Promise<Step | null> {
    const steps = this.bench.staging.files.planner.plan(target);
    for (const [index, step] of steps.entries()) {
      if (this.reportOf(step.target)) continue;
      this.bench.signal.throwIfAborted();
      this.onStep(step, index, steps.length);
      const report = await this.take(step, isForced(step));
      this.reports.push(report);
      if (report.state === 'failed') return step;
    }
    return null;
  }

  reportOf(target: string): StepReport | undefined {
    return this.reports.find((report) => report.target === target);
  }

  private async take(step: Step, isForced: boolean): Promise<StepReport> {
    const { staging } = this.bench;
    const { target, template, choices } = step;
    const options = optionsOf(staging.files, step);
    const basis = await this.basisOf(step, options);
    if (!isForced && (await this.isFresh(target, basis.recipe))) {
      return { target, state: 'fresh', command: '', log: '' };
    }

    const { content, ...report } = await ACTIONS[template.action](this.bench, step, options);
    if (!content) return { ...report, target, state: 'failed' };
    await staging.write(target, content, (output) => ({
      template: template.name,
      choices,
      made: { ...basis, output },
    }));
    return { ...report, target, state: 'made' };
  }

  /** Hashes all that a step's result depends on. */
  private async basisOf(
    step: Step,
    options: Options,
  ): Promise<Omit<NonNullable<Makefile['made']>, 'output'>> {
    const { staging } = this.bench;
    const { template, program } = step;
    const names =
      template.action === 'typeset' ? texInputs(staging, step) : [step.input, step.extra];
    const inputs: Record<string, string> = {};
    for (const name of names) if (name) inputs[name] = await staging.hash(name);
    if (program && program.origin !== 'sealed')
      inputs[program.name] = await staging.hash(program.name);

    const built = program && [
      await staging.files.programText(program),
      flagsOf(staging.files, program, options),
    ];
    const settings = template.options.map((key) => options[key]);
    return {
      inputs,
      recipe: sha256(
        JSON.stringify([template.name, inputs, built, settings, argumentsOf(step, options)]),
      ),
    };
  }

  private async isFresh(target: string, recipe: string): Promise<boolean> {
    const { staging } = this.bench;
    const made = staging.files.makefiles.get(target)?.made;
    const isThere = staging.files.files.get(target)?.origin === 'own';
    return isThere && made?.recipe === recipe && made.output === (await staging.hash(target));
  }
}
