import { z } from 'zod';
import type { Manifest, ProgramLimits } from '#libs/store';
import { parseJson } from '#libs/text';

const MAX_FILE_KB = 256 * 1024;
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Values are strings; a bare number is taken as its digits. */
const text = z
  .union([z.string(), z.number()], { error: 'must be a string' })
  .transform((value) => String(value).trim());

function amount(least: number, most: number, unit: string, whole = true): z.ZodType<number> {
  const fits = (value: string): boolean =>
    (whole ? /^\d+$/ : DECIMAL).test(value) && Number(value) >= least && Number(value) <= most;
  const kind = `${whole ? 'a whole' : 'a'} number${unit && ` of ${unit}`}`;
  const error = ({ input }: { input: unknown }): string =>
    `${JSON.stringify(input)} is not ${kind} from ${least} to ${most}`;
  return text.refine(fits, { error }).transform(Number);
}

function choice(...values: string[]): z.ZodType<string> {
  const listed = values.map((value) => JSON.stringify(value)).join(', ');
  return text.refine((value) => values.includes(value), {
    error: ({ input }) => `${JSON.stringify(input)} is not one of ${listed}`,
  });
}

const seconds = amount(0.01, 60, 'seconds', false);
const megabytes = amount(16, 4096, 'MB');
const kilobytes = amount(1, MAX_FILE_KB, 'KB');
const flag = (name: string): z.ZodType<string> => choice('', name).default('');
const DIALECTS = ['11', '14', '17', '20', '23'].flatMap((n) => [`-std=gnu++${n}`, `-std=c++${n}`]);

const isTolerance = (word: string | undefined, name: string): boolean =>
  word === '-' || word === name || (DECIMAL.test(word ?? '') && Number.isFinite(Number(word)));

const floatOption = text
  .transform((value) => value.split(/\s+/).filter(Boolean))
  .refine(
    ([option, absolute, relative, ...rest]) =>
      option === undefined ||
      (option === '-float' &&
        isTolerance(absolute, 'SCORING-ABS') &&
        isTolerance(relative, 'SCORING-REL') &&
        (absolute !== '-' || relative !== '-') &&
        rest.length === 0),
    {
      error: 'must be "" or "-float SCORING-ABS SCORING-REL", where "-" may replace one of the two',
    },
  );

const shape = {
  stime: seconds.default(1),
  sjtime: seconds.default(2),
  sptime: seconds.default(3),
  svmem: megabytes.default(256),
  'java-ms': megabytes.optional(),
  'java-ss': amount(1, 1024, 'MB').default(32),
  sfsize: kilobytes.default(8192),
  gtime: seconds.default(3),
  gvmem: megabytes.default(256),
  gfsize: kilobytes.default(MAX_FILE_KB),
  ftime: seconds.default(3),
  fvmem: megabytes.default(256),
  ffsize: kilobytes.default(MAX_FILE_KB),
  'gcc-opt': choice('-O3', '-O2', '-O1', '-O0', '').default('-O2'),
  'g++std': choice(...DIALECTS, '-ansi').default('-std=gnu++20'),
  'gcc-ped': flag('-Wpedantic'),
  'java-ea': choice('-ea', '').default('-ea'),
  lgsl: flag('-lgsl'),
  lcrypto: flag('-lcrypto'),
  debug: text.default(''),
  'scoring-blank': flag('-blank'),
  'scoring-case': flag('-case'),
  'scoring-column': flag('-column'),
  'scoring-places': flag('-places'),
  'scoring-integer': flag('-integer'),
  'scoring-zeros': flag('-zeros'),
  'scoring-sign': flag('-sign'),
  'scoring-float': floatOption.default([]),
  'scoring-abs': amount(0, 1e300, '', false).default(0),
  'scoring-rel': amount(0, 2, '', false).default(0),
};

const optionsSchema = z.strictObject(shape, {
  error: (issue) =>
    issue.code === 'unrecognized_keys'
      ? `unknown option ${issue.keys.join(', ')}; the options are ${Object.keys(shape).join(', ')}`
      : 'must be a JSON object of strings, such as {"stime": "2"}',
});
export type Options = z.infer<typeof optionsSchema>;

/** Reads a .optn file over the defaults; with no file, gives the defaults. */
export function parseOptions(file?: { name: string; content: Uint8Array }): Options {
  return file ? parseJson(file.content, file.name, optionsSchema) : optionsSchema.parse({});
}

function scoringArguments(options: Options): string[] {
  const formats = ['blank', 'case', 'column', 'places', 'integer', 'zeros', 'sign'] as const;
  const tolerances: Record<string, number> = {
    'SCORING-ABS': options['scoring-abs'],
    'SCORING-REL': options['scoring-rel'],
  };
  return [
    ...formats.map((format) => options[`scoring-${format}`]).filter(Boolean),
    ...options['scoring-float'].map((word) => String(tolerances[word] ?? word)),
  ];
}

/** What the options mean for a manifest. */
export function applyOptions(
  options: Options,
): Pick<Manifest, 'limits' | 'flags' | 'comparison'> &
  Record<'generatorLimits' | 'filterLimits', ProgramLimits> {
  const ms = (time: number): number => Math.round(time * 1000);
  const given = (...words: string[]): string[] => words.filter(Boolean);
  return {
    limits: {
      cpuMs: { native: ms(options.stime), java: ms(options.sjtime), python: ms(options.sptime) },
      memoryMb: options.svmem,
      javaHeapMb: options['java-ms'] ?? options.svmem,
      javaStackMb: options['java-ss'],
      outputKb: options.sfsize,
    },
    flags: {
      c: given(options['gcc-opt'], options['gcc-ped']),
      cpp: given(options['gcc-opt'], options['g++std']),
      libraries: given(options.lgsl, options.lgsl && '-lgslcblas', options.lcrypto),
      java: given(options['java-ea']),
    },
    comparison: { kind: 'epm', args: scoringArguments(options) },
    generatorLimits: {
      cpuMs: ms(options.gtime),
      memoryMb: options.gvmem,
      outputKb: options.gfsize,
    },
    filterLimits: { cpuMs: ms(options.ftime), memoryMb: options.fvmem, outputKb: options.ffsize },
  };
}
