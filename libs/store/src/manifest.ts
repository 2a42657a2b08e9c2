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
});

const groupSchema = z.object({
  name: z.string(),
  parent: z.string().nullable(),
  points: z.number().nullable(),
  aggregation: z.enum(['pass-fail', 'sum', 'min', 'max', 'average']),
  stopAtFailure: z.boolean(),
  /** Follow the comparison's own arguments for the tests of this group. */
  args: z.array(z.string()),
});

const comparisonSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('epm'), args: z.array(z.string()) }),
  z.object({ kind: z.literal('icpc'), args: z.array(z.string()) }),
  helperSchema.extend({
    kind: z.literal('validator'),
    args: z.array(z.string()),
    interactive: z.boolean(),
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
