import { Refusal } from '#libs/errors';
import { languageOfFile } from '#libs/judge';
import { isSafeName, splitName } from './file-names.js';
import type { Choices, Makefile } from './makefile.js';
import type { Template } from './templates.js';

export interface KnownFile {
  name: string;
  /** A sealed file is a project's program that the account may use in its one role, and never read. */
  origin: 'own' | 'project' | 'sealed';
  savedAt?: Date;
}

export interface Inventory {
  problem: string;
  /** By name. Never holds a sealed file. */
  files: ReadonlyMap<string, KnownFile>;
  sealed: readonly KnownFile[];
  /** By the name of the file that each makes. */
  makefiles: ReadonlyMap<string, Makefile>;
}

export interface Step {
  target: string;
  template: Template;
  input: string | null;
  extra: string | null;
  /** A source file. */
  program: KnownFile | null;
  choices: Choices | null;
}

const refuse = (message: string): Refusal => new Refusal('invalid', message);
const savedAt = (file?: KnownFile): number => file?.savedAt?.getTime() ?? 0;

/** Finds the chain of templates that makes a file. It reads nothing, and decides nothing of what is out of date. */
export class Planner {
  constructor(
    private readonly inventory: Inventory,
    private readonly templates: readonly Template[],
  ) {}

  /** The steps in the order in which to take them, each once. */
  plan(target: string): Step[] {
    const { files, makefiles } = this.inventory;
    if (!isSafeName(target)) throw refuse(`${JSON.stringify(target)} is not a file's name.`);
    if (files.get(target)?.origin === 'own' && !makefiles.has(target)) {
      throw refuse(`${target} was uploaded, so it is not made. Delete it first.`);
    }
    const steps = this.make(target, []);
    return steps.filter(
      (step, index) => steps.findIndex((other) => other.target === step.target) === index,
    );
  }

  /** The templates that could make a file of this name. */
  templatesFor(target: string): Template[] {
    const { base } = splitName(target);
    return this.templates.filter(({ to }) => base + to === target);
  }

  /** What can be made of the files with this base name. */
  offers(base: string): Step[] {
    const targets = new Set(this.templates.map(({ to }) => base + to));
    return [...targets].flatMap((target) => {
      // One click must not hide the project's answer or statement, unless its source is hidden already.
      const { files } = this.inventory;
      const source = `${base}.${target.endsWith('.pdf') ? 'tex' : 'in'}`;
      if (files.get(target)?.origin === 'project' && files.get(source)?.origin !== 'own') return [];
      try {
        return this.plan(target).slice(-1);
      } catch (error) {
        if (error instanceof Refusal) return [];
        throw error;
      }
    });
  }

  /** The account's newest source of this base name, else the project's. */
  programNamed(base: string, maySealed = false): KnownFile | null {
    const { files, sealed } = this.inventory;
    const sources = [...files.values(), ...(maySealed ? sealed : [])].filter(
      ({ name }) => name.startsWith(`${base}.`) && languageOfFile(name),
    );
    return sources.sort((a, b) => savedAt(b) - savedAt(a))[0] ?? null;
  }

  private need(name: string, trail: string[]): Step[] {
    const { files, makefiles } = this.inventory;
    if (files.has(name) && !makefiles.has(name)) return [];
    const candidates = this.templatesFor(name);
    if (candidates.some(({ onRequestOnly }) => onRequestOnly)) {
      if (files.has(name)) return [];
      throw refuse(`There is no ${name}. Upload it, or make it from a solution that you trust.`);
    }
    if (candidates.length === 0) throw refuse(`There is no ${name}.`);
    return this.make(name, trail);
  }

  private make(target: string, trail: string[]): Step[] {
    if (trail.includes(target))
      throw refuse(`${target} would be made from itself. Change its .mk file.`);
    const makefile = this.inventory.makefiles.get(target);
    const choices = makefile?.choices ?? null;
    const candidates = choices
      ? this.templatesFor(target).filter(({ name }) => name === makefile?.template)
      : this.likeliestFirst(target);
    let firstRefusal: Refusal | undefined;
    for (const template of candidates) {
      try {
        return this.apply(template, target, choices, [...trail, target]);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        firstRefusal ??= error;
      }
    }
    throw firstRefusal ?? refuse(`No template makes ${target}.`);
  }

  /** Templates whose first input is at hand come first, the newest input leading. */
  likeliestFirst(target: string): Template[] {
    const { base } = splitName(target);
    const { files, problem } = this.inventory;
    // A test goes through the generator and the filter, even if a program has its name.
    const isTest = files.has(`${base}.in`) && (base === problem || files.has(`${base}.ftest`));
    const rank = ({ program, from }: Template): number => {
      if (program === 'X' && isTest) return -1;
      const input =
        program === 'X' ? this.programNamed(base) : this.inventory.files.get(base + from);
      const isSource = input && !this.inventory.makefiles.has(input.name);
      return isSource ? 1 + savedAt(input) : 0;
    };
    return this.templatesFor(target).sort((a, b) => rank(b) - rank(a));
  }

  private apply(
    template: Template,
    target: string,
    choices: Choices | null,
    trail: string[],
  ): Step[] {
    const { base } = splitName(target);
    const input =
      choices?.input ??
      (template.program === 'X' ? this.optionalInput(base) : base + template.from);
    const earlier = input ? this.need(input, trail) : [];
    const program = this.programOf(template, base, choices);
    // Copying an output needs no test input.
    const extra =
      template.extra && (program || !template.program) ? base + template.extra.slice(1) : null;
    return [
      ...(program ? this.compilation(program) : []),
      ...(extra ? this.need(extra, trail) : []),
      ...earlier,
      { target, template, input, extra, program, choices },
    ].sort(
      (a, b) => Number(b.template.action === 'compile') - Number(a.template.action === 'compile'),
    );
  }

  /** A program reads the .in file of its own name, if there is one. */
  private optionalInput(base: string): string | null {
    return this.inventory.files.has(`${base}.in`) ? `${base}.in` : null;
  }

  private programOf(
    { program, fallback }: Template,
    base: string,
    choices: Choices | null,
  ): KnownFile | null {
    if (!program) return null;
    if (choices?.program) {
      const chosen = this.inventory.files.get(choices.program);
      if (chosen && languageOfFile(chosen.name)) return chosen;
      throw refuse(`There is no program ${choices.program}.`);
    }
    const name = program === 'X' ? base : `${program.slice(0, -1)}${this.inventory.problem}`;
    const found = this.programNamed(name, program.endsWith('-P'));
    if (found || fallback) return found;
    throw refuse(`There is no program ${name}. Add ${name}.c, .cc, .java, .py or .lsp.`);
  }

  /** Only the account's own programs leave a compiled file in its directory. */
  private compilation({ name, origin }: KnownFile): Step[] {
    const { base, extension } = splitName(name);
    const template = this.templates.find(
      ({ action, from }) => action === 'compile' && from === `.${extension}`,
    );
    if (origin !== 'own' || !template) return [];
    const target = base + template.to;
    const makefile = this.inventory.makefiles.get(target);
    const choices = makefile?.template === template.name ? makefile.choices : null;
    return [{ target, template, input: name, extra: null, program: null, choices }];
  }
}
