import type { Step } from '#libs/problems';
import type { StepReport } from '#libs/store';
import { ACTIONS } from './actions.js';
import type { Bench } from './deed.js';
import { basisOf, isFresh } from './freshness.js';
import { optionsOf } from './step-settings.js';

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
    const basis = await basisOf(staging, step, options);
    if (!isForced && (await isFresh(staging, target, basis.recipe))) {
      return { target, state: 'fresh', command: '', log: '' };
    }

    const { content, ...report } = await ACTIONS[template.action](this.bench, step, options);
    if (!content) return { ...report, target, state: 'failed' };
    // What a crash left is never up to date: making it again must show the crash again.
    const hasCrashed = template.action === 'run' && report.grade !== undefined;
    await staging.write(target, content, (output) => ({
      template: template.name,
      choices,
      made: hasCrashed ? null : { ...basis, output },
    }));
    return { ...report, target, state: 'made' };
  }
}
