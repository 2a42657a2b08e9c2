import { Refusal } from '#libs/errors';
import { sha256 } from '#libs/names';
import type { Makefile, Options, Step } from '#libs/problems';
import { hashOf } from './content.js';
import type { FileSet } from './file-set.js';
import { argumentsOf, flagsOf, optionsOf } from './step-settings.js';

/** A directory whose files can be hashed. */
interface Hashed {
  files: FileSet;
  hash(name: string): Promise<string>;
}

const TEX_INPUTS = /\.(tex|png|jpg|pdf)$/;
/** A page does not wait for more than this to be hashed. */
const MOST_BYTES_FOR_A_HINT = 64 * 2 ** 20;

/** The files that a step reads, besides its program. A .tex file may use any figure or other .tex file. */
export function inputsOf(files: FileSet, { template, input, extra, target }: Step): string[] {
  const isTexInput = (name: string): boolean =>
    TEX_INPUTS.test(name) &&
    name !== target &&
    !files.makefiles.get(name)?.template.startsWith('X.tex');
  const more = template.action === 'typeset' ? [...files.files.keys()].filter(isTexInput) : [extra];
  return [...new Set([input, ...more])].filter((name) => name !== null);
}

/** Hashes all that a step's result depends on. */
export async function basisOf(
  directory: Hashed,
  step: Step,
  options: Options,
): Promise<Omit<NonNullable<Makefile['made']>, 'output'>> {
  const { files } = directory;
  const { template, program } = step;
  const inputs: Record<string, string> = {};
  for (const name of inputsOf(files, step)) inputs[name] = await directory.hash(name);
  if (program && program.origin !== 'sealed')
    inputs[program.name] = await directory.hash(program.name);

  const built = program && [await files.programText(program), flagsOf(files, program, options)];
  const settings = template.options.map((key) => options[key]);
  return {
    inputs,
    recipe: sha256(
      JSON.stringify([template.name, inputs, built, settings, argumentsOf(step, options)]),
    ),
  };
}

export async function isFresh(directory: Hashed, target: string, recipe: string): Promise<boolean> {
  const { files, makefiles } = directory.files;
  const made = makefiles.get(target)?.made;
  return (
    files.get(target)?.origin === 'own' &&
    made?.recipe === recipe &&
    made.output === (await directory.hash(target))
  );
}

/** For a page: whether a made file, or one that it was made from, would be made again. False where unsure. */
export async function isOutOfDate(files: FileSet, name: string): Promise<boolean> {
  const directory = { files, hash: (file: string) => hashOf(files.stream(file)) };
  try {
    const steps = files.planner
      .plan(name)
      .filter(({ template, target }) => template.action !== 'compile' || target === name);
    const names = new Set(steps.flatMap((step) => [step.target, ...inputsOf(files, step)]));
    if (
      [...names].reduce((sum, file) => sum + (files.files.get(file)?.bytes ?? 0), 0) >
      MOST_BYTES_FOR_A_HINT
    )
      return false;
    for (const step of steps) {
      // The score of a crash, and a file since deleted, have nothing to be compared with.
      if (!files.makefiles.get(name)?.made || !files.files.has(step.target)) return false;
      const { recipe } = await basisOf(directory, step, optionsOf(files, step));
      if (!(await isFresh(directory, step.target, recipe))) return true;
    }
    return false;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
