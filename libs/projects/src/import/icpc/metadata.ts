import { z } from 'zod';
import { type PackageTexts, refuse } from './package-files.js';
import { positive, readYaml, words } from './yaml-file.js';

export const PROBLEM_YAML = 'problem.yaml';
export const DOMJUDGE_INI = 'domjudge-problem.ini';

const textMap = z.record(z.string(), z.string());
const objective = z.looseObject({ objective: z.string().optional() }).optional();

const problemSchema = z.looseObject({
  problem_format_version: z.string().default('legacy'),
  type: words.default([]),
  name: z.union([z.string(), textMap], 'must be text, or text for each language').optional(),
  validation: z.union([words, textMap], 'must be words').default([]),
  validator_flags: words.default([]),
  grading: objective,
  scoring: objective,
  languages: words.default(['all']),
  embargo_until: z.string().optional(),
  constants: z.record(z.string(), z.union([z.string(), textMap])).optional(),
  limits: z
    .looseObject({
      time_limit: positive.optional(),
      time_multiplier: positive.optional(),
      time_multipliers: z.looseObject({ ac_to_time_limit: positive.optional() }).optional(),
      time_resolution: positive.default(1),
      memory: positive.default(2048),
      output: positive.default(8),
      validation_time: positive.default(60),
      validation_memory: positive.default(2048),
      validation_output: positive.default(8),
    })
    .prefault({}),
});
type ProblemYaml = z.infer<typeof problemSchema>;

const OTHER_KEYS = [
  ...['uuid', 'version', 'author', 'credits', 'source', 'source_url', 'license', 'rights_owner'],
  ...['keywords', 'allow_file_writing'],
];
const OTHER_LIMITS = [
  ...['time_safety_margin', 'code', 'compilation_time', 'compilation_memory', 'validation_passes'],
];
const LEGACY = ['legacy', 'legacy-icpc'];
const CURRENT = ['2023-07-draft', '2023-07', '2025-09-draft', '2025-09', 'draft'];
const TYPES = ['pass-fail', 'scoring', 'interactive'];
const VALIDATIONS = ['default', 'custom', 'interactive', 'score'];
const UNSUPPORTED: Record<string, string> = {
  'multi-pass': 'EPM runs a solution once for each test, and cannot judge a multi-pass problem',
  'submit-answer': 'EPM judges programs, and cannot judge a submit-answer problem',
};

/** What problem.yaml and domjudge-problem.ini say, in whichever version of the format. */
export interface Metadata {
  isLegacy: boolean;
  names: Record<string, string>;
  isScoring: boolean;
  isInteractive: boolean;
  /** The file that calls for a validator of the package's own, if one does. */
  validatorAskedBy: string | null;
  validatorScores: boolean;
  validatorFlags: string[];
  limits: ProblemYaml['limits'];
  constants: Record<string, string> | undefined;
  ini: Map<string, string>;
}

export async function readMetadata(files: PackageTexts): Promise<Metadata> {
  const yaml = await readYaml(files, PROBLEM_YAML, problemSchema);
  const ini = parseIni(files.has(DOMJUDGE_INI) ? await files.text(DOMJUDGE_INI) : '');
  const validation = validationWords(yaml.validation);
  check(yaml, validation);
  files.warnings.push(...warningsAbout(yaml).map((warning) => `${PROBLEM_YAML}: ${warning}.`));
  if (!files.has(PROBLEM_YAML))
    files.warnings.push(`There is no ${PROBLEM_YAML}: the legacy format's defaults apply.`);

  const isLegacy = LEGACY.includes(yaml.problem_format_version);
  const isScoring = yaml.type.includes('scoring');
  const isInteractive = [...yaml.type, ...validation].includes('interactive');
  const isCustom = isInteractive || validation.includes('custom');
  if (ini.get('special_run') && !isInteractive)
    refuse(DOMJUDGE_INI, 'special_run names a script of a DOMjudge server, which EPM has not');
  const name = yaml.name ?? ini.get('name');
  return {
    isLegacy,
    names: typeof name === 'string' ? { '': name } : (name ?? {}),
    isScoring,
    isInteractive,
    validatorAskedBy: isCustom ? PROBLEM_YAML : ini.get('special_compare') ? DOMJUDGE_INI : null,
    validatorScores: isScoring && (!isLegacy || validation.includes('score')),
    validatorFlags: [...yaml.validator_flags, ...flagsIn(ini, yaml)],
    limits: yaml.limits,
    constants: yaml.constants && flatten(yaml.constants),
    ini,
  };
}

const flagsIn = (ini: Map<string, string>, yaml: ProblemYaml): string[] =>
  yaml.validator_flags.length > 0 ? [] : words.parse(ini.get('special_compare_args') ?? '');

/** An early draft wrote them as a map, such as {interactive: true}. */
function validationWords(validation: ProblemYaml['validation']): string[] {
  if (Array.isArray(validation)) return validation;
  const chosen = Object.keys(validation).filter((key) => /^true$/i.test(validation[key] ?? ''));
  return ['custom', ...chosen.map((key) => (key === 'scoring' ? 'score' : key))];
}

function check(yaml: ProblemYaml, validation: string[]): void {
  const version = yaml.problem_format_version;
  if (![...LEGACY, ...CURRENT].includes(version))
    refuse(PROBLEM_YAML, `EPM reads the formats legacy, 2023-07-draft and 2025-09, not ${version}`);
  for (const [key, given, known] of [
    ['type', yaml.type, TYPES],
    ['validation', validation, VALIDATIONS],
  ] as const) {
    const odd = given.find((word) => !known.includes(word));
    if (odd === undefined) continue;
    const fault = Object.hasOwn(UNSUPPORTED, odd) && UNSUPPORTED[odd];
    refuse(PROBLEM_YAML, fault || `${key} has "${odd}", which is none of ${known.join(', ')}`);
  }
  if (yaml.type.includes('scoring') && yaml.type.includes('pass-fail'))
    refuse(PROBLEM_YAML, 'type cannot be both scoring and pass-fail');
  if (yaml.type.includes('scoring') && (yaml.grading ?? yaml.scoring)?.objective === 'min')
    refuse(PROBLEM_YAML, 'in EPM more points are better, so it cannot judge "objective: min"');
}

function warningsAbout(yaml: ProblemYaml): string[] {
  const unknown = (given: object, ...known: string[]): string[] =>
    Object.keys(given).filter((key) => !known.includes(key));
  const strays = [
    ...unknown(yaml, ...Object.keys(problemSchema.shape), ...OTHER_KEYS),
    ...unknown(
      yaml.limits,
      ...Object.keys(problemSchema.shape.limits.unwrap().shape),
      ...OTHER_LIMITS,
    ).map((key) => `limits.${key}`),
  ];
  return [
    ...strays.map((key) => `${key} is not a key of the format, and is ignored`),
    ...(yaml.languages.includes('all') ? [] : ['languages is ignored: EPM accepts all of its own']),
    ...(Date.parse(yaml.embargo_until ?? '') > Date.now()
      ? [`the problem is not to be published before ${yaml.embargo_until ?? ''}`]
      : []),
  ];
}

function flatten(constants: NonNullable<ProblemYaml['constants']>): Record<string, string> {
  const pairs = Object.entries(constants).flatMap(([name, given]) =>
    Object.entries(typeof given === 'string' ? { value: given } : given).flatMap(
      ([variant, value]) =>
        [...(variant === 'value' ? [name] : []), `${name}.${variant}`].map((key) => [key, value]),
    ),
  );
  return Object.fromEntries(pairs) as Record<string, string>;
}

function parseIni(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of text.split('\n')) {
    const [, key, value = ''] = /^([\w-]+)\s*[=:](.*)/.exec(line.trim()) ?? [];
    const quoted = /^(["'])(.*)\1/.exec(value.trim())?.[2];
    if (key) values.set(key.toLowerCase(), quoted ?? value.replace(/;.*/, '').trim());
  }
  return values;
}
