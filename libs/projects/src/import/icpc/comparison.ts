import { posix } from 'node:path';
import { Refusal } from '#libs/errors';
import { languageOfFile, recipeOf } from '#libs/judge';
import { parseIcpcArguments } from '#libs/scoring';
import type { Manifest, Validator } from '#libs/store';
import { validatorLimits } from './limits.js';
import { type Metadata, PROBLEM_YAML } from './metadata.js';
import { type PackageFiles, refuse } from './package-files.js';
import type { Case } from './test-data.js';

const FOLDERS = ['output_validator', 'output_validators'];
const NOTES = /(^|\/)(readme|license|licence)[^/]*$/i;

export function readComparison(files: PackageFiles, metadata: Metadata): Manifest['comparison'] {
  const { validatorFlags: args, validatorAskedBy, isLegacy, isInteractive } = metadata;
  const folder = FOLDERS.find((name) => files.under(name).some((path) => !NOTES.test(path)));
  if (!folder) {
    if (validatorAskedBy === null) return { kind: 'icpc', args };
    const usual = FOLDERS[Number(isLegacy)] ?? '';
    refuse(validatorAskedBy, `it calls for a validator, but there is none in ${usual}/`);
  }
  // Only the folder's older name is ever left unused.
  if (isLegacy && validatorAskedBy === null && folder === 'output_validators') {
    files.warnings.push(`${folder}/ is not used: ${PROBLEM_YAML} lacks "validation: custom".`);
    return { kind: 'icpc', args };
  }
  const validators = programsIn(files, folder);
  if (isInteractive && validators.length > 1)
    refuse(folder, `an interactive problem has one validator, not ${validators.length}`);
  return {
    kind: 'validator',
    validators,
    limits: validatorLimits(metadata),
    args,
    interactive: isInteractive,
    scores: metadata.validatorScores,
  };
}

/** Refuses now what would make every submit a Judge Error. */
export function checkComparison(comparison: Manifest['comparison'], cases: Case[]): void {
  const check = (path: string, parse: () => unknown): void => {
    try {
      parse();
    } catch (error) {
      if (error instanceof Refusal) refuse(path, error.message.replace(/\.$/, ''));
      throw error;
    }
  };
  if (comparison.kind === 'validator') {
    for (const { directory, files } of comparison.validators)
      check(directory, () => recipeOf(files));
    return;
  }
  check(PROBLEM_YAML, () => parseIcpcArguments(comparison.args));
  for (const { file, words } of new Set(cases.map(({ args }) => args)))
    check(file, () => parseIcpcArguments(words));
}

/** output_validator/ is one program, though some wrap it in a folder; output_validators/ holds many. */
function programsIn(files: PackageFiles, folder: string): Validator[] {
  const whole = (directory: string): Validator => ({
    directory,
    files: files.under(directory).map((path) => posix.relative(directory, path)),
  });
  const all = whole(folder).files;
  const loose = all.filter((path) => !path.includes('/'));
  const sources = loose.filter((path) => languageOfFile(path));
  const hasScript = loose.includes('build') || loose.includes('run');
  if (hasScript || (sources.length > 0 && folder === 'output_validator')) return [whole(folder)];

  const inner = new Set(all.flatMap((path) => /^([^/]+)\//.exec(path)?.[1] ?? []));
  const support = loose.filter((path) => !sources.includes(path));
  const programs = [
    ...sources.map((source) => ({ directory: folder, files: [source, ...support] })),
    ...[...inner].map((name) => whole(`${folder}/${name}`)),
  ];
  return programs.length > 0 ? programs : [whole(folder)];
}
