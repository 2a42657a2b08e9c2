import { z } from 'zod';
import { timeSchema } from '#libs/names';
import { VERDICTS } from '#libs/scoring';

const placeSchema = z.object({
  line: z.number(),
  column: z.number(),
  token: z.string().nullable(),
  excerpt: z.string().nullable(),
  excerptOffset: z.number(),
});

export const differenceSchema = z.object({
  kind: z.string(),
  output: placeSchema,
  test: placeSchema,
});

export const testResultSchema = z.object({
  name: z.string(),
  sample: z.boolean(),
  verdict: z.enum(VERDICTS),
  score: z.string(),
  cpuMs: z.number(),
  wallMs: z.number(),
  memoryKb: z.number(),
  difference: differenceSchema.optional(),
  /** The start and end of standard error, for samples and failed tests. */
  stderr: z.string().optional(),
  /** What a validator gave it. */
  points: z.number().optional(),
  /** A validator's words for the student, which its author chose to show even of a hidden test. */
  teamMessage: z.string().optional(),
  /** A validator's words for staff, for samples and failed tests. */
  judgeMessage: z.string().optional(),
});
export type TestResult = z.infer<typeof testResultSchema>;

const groupResultSchema = z.object({
  name: z.string(),
  /** Null where it was not run, or only a part that was not run kept it from passing. */
  verdict: z.enum(VERDICTS).nullable(),
  /** Absent where the group does not count. */
  points: z.number().optional(),
  maxPoints: z.number().optional(),
});

export const resultSchema = z.object({
  verdict: z.enum(VERDICTS),
  score: z.string(),
  firstFailed: z.string().nullable(),
  /** The compiler's output, or the cause of a judge error. */
  message: z.string(),
  /** More on a judge error, for staff: it may quote hidden tests and judge programs. */
  detail: z.string().optional(),
  sandbox: z.string(),
  tests: z.array(testResultSchema),
  points: z.number().optional(),
  /** Absent too where points have no bound. */
  maxPoints: z.number().optional(),
  /** Those beneath the root, each before its own subgroups. */
  groups: z.array(groupResultSchema).optional(),
});
export type Result = z.infer<typeof resultSchema>;

export const judgementSchema = z.object({
  version: z.number(),
  judgedAt: timeSchema,
  worker: z.string(),
  /** Made by an administrator in a worker's place. Its result is a Judge Error. */
  cancelled: z.boolean().optional(),
  /** The number of the project's rejudge that made it. */
  rejudge: z.number().optional(),
  result: resultSchema,
});
export type Judgement = z.infer<typeof judgementSchema>;
