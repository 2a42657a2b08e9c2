export type OptionSpec = { group: string; about: string; default: string } & (
  | { kind: 'amount'; least: number; most: number; unit: string; whole: boolean }
  | { kind: 'choice'; values: string[] }
  | { kind: 'float'; values: string[] }
  | { kind: 'text' }
);

const MAX_FILE_KB = 256 * 1024;
const DIALECTS = ['11', '14', '17', '20', '23'].flatMap((n) => [`-std=gnu++${n}`, `-std=c++${n}`]);

const amount =
  (least: number, most: number, unit: string, whole: boolean) =>
  (group: string, about: string, usual: string): OptionSpec => ({
    kind: 'amount',
    group,
    about,
    default: usual,
    least,
    most,
    unit,
    whole,
  });
const seconds = amount(0.01, 60, 'seconds', false);
const megabytes = amount(16, 4096, 'MB', true);
const kilobytes = amount(1, MAX_FILE_KB, 'KB', true);

/** The first value is the default. */
const choice = (group: string, about: string, ...values: [string, ...string[]]): OptionSpec => ({
  kind: 'choice',
  group,
  about,
  default: values[0],
  values,
});
const format = (about: string, flag: string): OptionSpec => choice('Comparing', about, '', flag);

/** Every key of a .optn file. */
export const OPTION_SPECS = {
  stime: seconds('Solution', 'CPU time for C and C++', '1'),
  sjtime: seconds('Solution', 'CPU time for Java and Lisp', '2'),
  sptime: seconds('Solution', 'CPU time for Python', '3'),
  svmem: megabytes('Solution', 'Memory', '256'),
  'java-ms': megabytes('Solution', "Java's heap; unless set, as svmem", ''),
  'java-ss': amount(1, 1024, 'MB', true)('Solution', "Java's stack", '32'),
  sfsize: kilobytes('Solution', 'Output', '8192'),
  debug: { kind: 'text', group: 'Solution', about: 'Arguments for a debugging run', default: '' },
  gtime: seconds('Generator', 'CPU time', '3'),
  gvmem: megabytes('Generator', 'Memory', '256'),
  gfsize: kilobytes('Generator', 'Output', String(MAX_FILE_KB)),
  ftime: seconds('Filter', 'CPU time', '3'),
  fvmem: megabytes('Filter', 'Memory', '256'),
  ffsize: kilobytes('Filter', 'Output', String(MAX_FILE_KB)),
  'gcc-opt': choice('Compiling', 'Optimisation of C and C++', '-O2', '-O3', '-O1', '-O0', ''),
  'g++std': choice(
    'Compiling',
    'C++ dialect',
    '-std=gnu++20',
    ...DIALECTS.filter((dialect) => dialect !== '-std=gnu++20'),
    '-ansi',
  ),
  'gcc-ped': choice('Compiling', 'Warn of GNU extensions of C', '', '-Wpedantic'),
  'java-ea': choice('Compiling', "Java's assertions", '-ea', ''),
  lgsl: choice('Compiling', 'The GNU Scientific Library', '', '-lgsl'),
  lcrypto: choice('Compiling', "OpenSSL's library", '', '-lcrypto'),
  'scoring-blank': format('Blank lines must match', '-blank'),
  'scoring-case': format('Letter case must match', '-case'),
  'scoring-column': format('Tokens must end in the same column', '-column'),
  'scoring-places': format('Decimal places must match', '-places'),
  'scoring-integer': format('An integer may not be written as a float', '-integer'),
  'scoring-zeros': format('No added leading zeros', '-zeros'),
  'scoring-sign': format('No added sign', '-sign'),
  'scoring-float': {
    kind: 'float',
    group: 'Comparing',
    about: 'Which tolerances apply to floats',
    default: '',
    values: ['', '-float SCORING-ABS SCORING-REL', '-float SCORING-ABS -', '-float - SCORING-REL'],
  },
  'scoring-abs': amount(0, 1e300, '', false)('Comparing', 'Absolute tolerance', '0'),
  'scoring-rel': amount(0, 2, '', false)('Comparing', 'Relative tolerance', '0'),
} satisfies Record<string, OptionSpec>;

export type OptionKey = keyof typeof OPTION_SPECS;
