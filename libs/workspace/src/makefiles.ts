import { requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import {
  type Makefile,
  type OptionTexts,
  resolveOptions,
  splitArguments,
  splitName,
} from '#libs/problems';
import { recordText, type Store } from '#libs/store';
import type { Tasks } from './tasks.js';
import type { Workspace } from './workspaces.js';

export interface MakefileForm {
  template: string;
  /** Each is empty where the template is to choose. */
  input: string;
  program: string;
  args: string;
  options: OptionTexts;
}

/** The .mk files that users write, through a form that admits no command. */
export class Makefiles {
  constructor(
    private readonly store: Store,
    private readonly tasks: Tasks,
  ) {}

  async save(workspace: Workspace, target: string, form: MakefileForm): Promise<void> {
    const { actor, key, files } = workspace;
    requireReadWrite(actor);
    // A job that ends writes its own .mk files.
    await this.tasks.requireIdle(workspace);
    const template = files.planner.templatesFor(target).find(({ name }) => name === form.template);
    if (!template) throw new Refusal('invalid', `That template does not make ${target}.`);
    const { base } = splitName(target);
    const isKnownBase = [...files.files.keys()].some((name) => splitName(name).base === base);
    if (!isKnownBase && base !== key.problem && !base.endsWith(`-${key.problem}`)) {
      throw new Refusal('invalid', `A file's base name must end with -${key.problem}.`);
    }
    const args = splitArguments(form.args);
    if (args.length > 0 && !['any', 'debug'].includes(template.arguments)) {
      throw new Refusal(
        'invalid',
        `${template.name} takes no arguments: a solution gets them only when it is debugged.`,
      );
    }
    const options = Object.fromEntries(
      Object.entries(form.options).filter(([option]) =>
        (template.options as string[]).includes(option),
      ),
    );
    resolveOptions(options);

    const choices = {
      input: (template.action !== 'compile' && form.input) || undefined,
      program: (template.program && form.program) || undefined,
      args: args.length > 0 ? args : undefined,
      options,
    };
    const makefile: Makefile = {
      template: template.name,
      choices,
      made: files.makefiles.get(target)?.made ?? null,
    };
    const isUploaded = files.files.get(target)?.origin === 'own' && !files.makefiles.has(target);
    if (!isUploaded) files.makefiles.set(target, makefile);
    // Refuses an uploaded target, a missing input and a circle.
    files.planner.plan(target);
    await this.store.workspaces.write(key, `${target}.mk`, recordText(makefile));
    await this.store.workspaces.markAltered(key);
  }

  /** Its file goes too, or it would pass for an uploaded one. */
  async destroy(workspace: Workspace, target: string): Promise<void> {
    const { actor, key, files } = workspace;
    requireReadWrite(actor);
    await this.tasks.requireIdle(workspace);
    if (!files.makefiles.has(target)) throw new Refusal('not-found', `There is no ${target}.mk.`);
    for (const name of [target, `${target}.mk`]) await this.store.workspaces.delete(key, name);
    await this.store.workspaces.markAltered(key);
  }
}
