import { z } from 'zod';
import { Refusal } from '#libs/errors';
import type { Manifest, ProgramLimits } from '#libs/store';
import { parseJson, quote } from '#libs/text';
import { OPTION_SPECS, type OptionKey, type OptionSpec } from './option-specs.js';

/** Every option's value, as text that has been checked. */
export type Options = Record<OptionKey, string>;
/** The overrides of one file or form. */
export type OptionTexts = Partial<Options>;

const DECIMAL = /^(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const MAX_TEXT = 1000;

function isFloatOption(value: string): boolean {
  const [option, absolute, relative, ...rest] = value.split(/\s+/);
  const fits = (word: string | undefined, name: string): boolean =>
    word === '-' || word === name || (DECIMAL.test(word ?? '') && Number.isFinite(Number(word)));
  const isOff = absolute === '-' && relative === '-';
  return (
    option === '-float' &&
    fits(absolute, 'SCORING-ABS') &&
    fits(relative, 'SCORING-REL') &&
    !isOff &&
    rest.length === 0
  );
}

/** Why an option cannot have a value, or null. */
function faultOf(spec: OptionSpec, value: string): string | null {
  if (value === spec.default) return null;
  const quoted = quote(value);
  switch (spec.kind) {
    case 'amount': {
      const { least, most, unit, whole } = spec;
      if (
        (whole ? /^\d+$/ : DECIMAL).test(value) &&
        Number(value) >= least &&
        Number(value) <= most
      )
        return null;
      return `${quoted} is not ${whole ? 'a whole' : 'a'} number${unit && ` of ${unit}`} from ${least} to ${most}`;
    }
    case 'choice':
      return spec.values.includes(value)
        ? null
        : `${quoted} is not one of ${spec.values.map((one) => JSON.stringify(one)).join(', ')}`;
    case 'float':
      return isFloatOption(value)
        ? null
        : 'must be "" or "-float SCORING-ABS SCORING-REL", where "-" may replace one of the two';
    case 'text':
      return value.length <= MAX_TEXT && !/\p{Cc}/u.test(value)
        ? null
        : `must be one line of up to ${MAX_TEXT} characters`;
  }
}

const KEYS = Object.keys(OPTION_SPECS) as OptionKey[];

/** Values are strings; a bare number is taken as its digits. */
const valueSchema = (key: OptionKey): z.ZodType<string | undefined> =>
  z
    .union([z.string(), z.number()], { error: 'must be a string' })
    .transform((value) => String(value).trim())
    .superRefine((value, context) => {
      const fault = faultOf(OPTION_SPECS[key], value);
      if (fault) context.addIssue(fault);
    })
    .optional();

export const optionTextsSchema: z.ZodType<OptionTexts> = z.strictObject(
  Object.fromEntries(KEYS.map((key) => [key, valueSchema(key)])),
  {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown option ${issue.keys.join(', ').slice(0, 200)}; the options are ${KEYS.join(', ')}`
        : 'must be a JSON object of strings, such as {"stime": "2"}',
  },
);

export function readOptionTexts(content: Uint8Array, fileName: string): OptionTexts {
  return parseJson(content, fileName, optionTextsSchema);
}

/** Lays overrides over the defaults, the last on top. */
export function resolveOptions(...layers: OptionTexts[]): Options {
  const defaults = Object.fromEntries(KEYS.map((key) => [key, OPTION_SPECS[key].default]));
  const result = optionTextsSchema.safeParse(Object.assign(defaults, ...layers));
  if (result.success) return result.data as Options;
  throw new Refusal(
    'invalid',
    result.error.issues.map(({ path, message }) => `${path.join()}: ${message}.`).join(' '),
  );
}

/** Reads a .optn file over the defaults; with no file, gives the defaults. */
export function parseOptions(file?: { name: string; content: Uint8Array }): Options {
  return resolveOptions(file ? readOptionTexts(file.content, file.name) : {});
}

function scoringArguments(options: Options): string[] {
  const formats = ['blank', 'case', 'column', 'places', 'integer', 'zeros', 'sign'] as const;
  const tolerances: Record<string, number> = {
    'SCORING-ABS': Number(options['scoring-abs']),
    'SCORING-REL': Number(options['scoring-rel']),
  };
  const float = options['scoring-float']
    .split(/\s+/)
    .map((word) => String(tolerances[word] ?? word));
  return [...formats.map((format) => options[`scoring-${format}`]), ...float].filter(Boolean);
}

/** What the options mean for a manifest. */
export function applyOptions(
  options: Options,
): Pick<Manifest, 'limits' | 'flags' | 'comparison'> &
  Record<'generatorLimits' | 'filterLimits', ProgramLimits> {
  const ms = (key: OptionKey): number => Math.round(Number(options[key]) * 1000);
  const given = (...words: string[]): string[] => words.filter(Boolean);
  const limitsOf = (part: 'g' | 'f'): ProgramLimits => ({
    cpuMs: ms(`${part}time`),
    memoryMb: Number(options[`${part}vmem`]),
    outputKb: Number(options[`${part}fsize`]),
  });
  return {
    limits: {
      cpuMs: { native: ms('stime'), java: ms('sjtime'), python: ms('sptime') },
      memoryMb: Number(options.svmem),
      javaHeapMb: Number(options['java-ms'] || options.svmem),
      javaStackMb: Number(options['java-ss']),
      outputKb: Number(options.sfsize),
    },
    flags: {
      c: given(options['gcc-opt'], options['gcc-ped']),
      cpp: given(options['gcc-opt'], options['g++std']),
      libraries: given(options.lgsl, options.lgsl && '-lgslcblas', options.lcrypto),
      java: given(options['java-ea']),
    },
    comparison: { kind: 'epm', args: scoringArguments(options) },
    generatorLimits: limitsOf('g'),
    filterLimits: limitsOf('f'),
  };
}
