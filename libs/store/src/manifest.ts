import { z } from 'zod';

/** Of a file in the version's directory. */
const path = z.string().min(1);

const programSchema = z.object({
  main: path,
  /** Headers and other files that are compiled with it. */
  support: z.array(path),
});

const programLimitsSchema = z.object({
  cpuMs: z.number().positive(),
  memoryMb: z.number().positive(),
  outputKb: z.number().positive(),
});

const helperSchema = z.object({
  kind: z.literal('program'),
  program: programSchema,
  limits: programLimitsSchema,
});

const testSchema = z.object({
  /** May hold slashes, as in secret/group1/03. */
  name: z.string().min(1),
  sample: z.boolean(),
  input: path,
  answer: path,
  group: z.string().nullable(),
  /** Follow the comparison's own arguments. */
  args: z.array(z.string()).optional(),
});

/** Groups form one tree, whose root has the points of the whole. A parent comes before its children. */
const groupSchema = z.object({
  name: z.string(),
  parent: z.string().nullable(),
  /** The most that it can earn; null where that has no bound. */
  points: z.number().nullable(),
  /** What each test directly in it earns, unless the validator says otherwise. */
  acceptPoints: z.number(),
  rejectPoints: z.number(),
  /** Over its tests and subgroups. pass-fail gives `points` or nothing. */
  aggregation: z.enum(['pass-fail', 'sum', 'min', 'max', 'average']),
  stopAtFailure: z.boolean(),
  /** Whether one passed member is enough for its parent to go on. */
  passesIfAny: z.boolean(),
  /** False for samples that are run, but left out of their parent's points and stop nothing. */
  counts: z.boolean(),
  /** Earlier groups that must pass for this one to be run. */
  requires: z.array(z.string()),
});

/** One source, several, or a directory with build and run scripts. */
const validatorSchema = z.object({
  directory: path,
  /** Within the directory. */
  files: z.array(path),
});

const comparisonSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('epm'), args: z.array(z.string()) }),
  z.object({ kind: z.literal('icpc'), args: z.array(z.string()) }),
  z.object({
    kind: z.literal('validator'),
    /** An output must satisfy each. An interactive problem has one. */
    validators: z.array(validatorSchema),
    limits: programLimitsSchema,
    args: z.array(z.string()),
    interactive: z.boolean(),
    /** Whether score.txt and score_multiplier.txt count. */
    scores: z.boolean(),
  }),
]);

const buildFlagsSchema = z.object({
  c: z.array(z.string()),
  cpp: z.array(z.string()),
  libraries: z.array(z.string()),
  java: z.array(z.string()),
});

/** All that the judge knows of a problem, whatever format it came from. */
export const manifestSchema = z.object({
  origin: z.enum(['epm', 'icpc']),
  title: z.string(),
  statement: path.nullable(),
  files: z.record(path, z.object({ sha256: z.string(), bytes: z.number() })),
  tests: z.array(testSchema),
  /** The tests of each .run file, and of a submit that asks for none. */
  runs: z.array(z.object({ name: z.string(), tests: z.array(z.string()) })),
  submit: z.object({ runs: z.array(z.string()), tests: z.array(z.string()) }),
  /** Empty unless the problem gives points. */
  groups: z.array(groupSchema),
  limits: z.object({
    cpuMs: z.object({ native: z.number(), java: z.number(), python: z.number() }),
    memoryMb: z.number(),
    javaHeapMb: z.number(),
    javaStackMb: z.number(),
    outputKb: z.number(),
  }),
  /**
   * Set while the CPU limit has yet to be measured: it is to be the slowest accepted run times
   * `multiplier`, rounded up to a multiple of `stepMs`. Until then `limits.cpuMs` is a guess.
   */
  timeRule: z.object({ multiplier: z.number(), stepMs: z.number() }).optional(),
  /** What {{NAME}} stands for in the statement, the validators and the package's solutions. */
  constants: z.record(z.string(), z.string()).optional(),
  flags: buildFlagsSchema,
  generator: z.discriminatedUnion('kind', [
    z.object({ kind: z.enum(['copy', 'strip-comments']) }),
    helperSchema,
  ]),
  filter: z.discriminatedUnion('kind', [z.object({ kind: z.literal('copy') }), helperSchema]),
  comparison: comparisonSchema,
});

export type Manifest = z.infer<typeof manifestSchema>;
export type Test = z.infer<typeof testSchema>;
export type Helper = z.infer<typeof helperSchema>;
export type ProgramLimits = z.infer<typeof programLimitsSchema>;
export type BuildFlags = z.infer<typeof buildFlagsSchema>;
export type Group = z.infer<typeof groupSchema>;
export type Validator = z.infer<typeof validatorSchema>;

/** Passing a run of the samples solves nothing. */
export function solvingRuns({ runs, submit }: Manifest): string[] {
  return runs
    .filter(({ tests }) => {
      const covered = new Set(tests);
      return submit.tests.every((test) => covered.has(test));
    })
    .map(({ name }) => name);
}
