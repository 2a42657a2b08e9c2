import { type Language, solutionLimits } from '#libs/judge';
import {
  applyOptions,
  type Options,
  resolveOptions,
  splitArguments,
  splitName,
  type Step,
  type KnownFile,
} from '#libs/problems';
import type { BuildFlags, ProgramLimits } from '#libs/store';
import type { FileSet } from './file-set.js';

const COMPILED_EXTENSIONS = ['', '.jar', '.pyc', '.script'];

/** The project's options, then the account's, then those of the step's .mk file. */
export function optionsOf({ options }: FileSet, step?: Step): Options {
  return resolveOptions(options.inherited, options.own, step?.choices?.options ?? {});
}

/** A program is built as its own .mk file says. A project's is built as the project says. */
export function flagsOf(files: FileSet, { name, origin }: KnownFile, options: Options): BuildFlags {
  if (origin === 'sealed') return applyOptions(resolveOptions(files.options.inherited)).flags;
  const { base, extension } = splitName(name);
  const makefile = COMPILED_EXTENSIONS.map((compiled) => files.makefiles.get(base + compiled)).find(
    (found) => found?.template.startsWith(`X.${extension}->`),
  );
  return applyOptions(resolveOptions(options, makefile?.choices?.options ?? {})).flags;
}

export function limitsOf(
  kind: Step['template']['limits'],
  options: Options,
  language: Language,
): ProgramLimits & { javaStackMb: number } {
  const applied = applyOptions(options);
  const limits = kind === 'solution' ? solutionLimits(applied, language) : applied[`${kind}Limits`];
  return { ...limits, javaStackMb: applied.limits.javaStackMb };
}

export function argumentsOf({ template, choices, target }: Step, options: Options): string[] {
  if (template.arguments === 'none') return [];
  if (template.arguments === 'name') return [splitName(target).base];
  return choices?.args ?? (template.arguments === 'debug' ? splitArguments(options.debug) : []);
}
