import { z } from 'zod';
import { idSchema, type Name, nameSchema, timeSchema } from '#libs/names';
import { VERDICTS } from '#libs/scoring';

export interface RejudgeKey {
  project: Name;
  number: number;
}

/** What is judged again. A contest's one sitting is all of it. */
export const targetSchema = z.object({
  type: z.enum(['submission', 'problem', 'sitting']),
  name: z.string(),
});
export type RejudgeTarget = z.infer<typeof targetSchema>;

export const rejudgeSchema = z.object({
  target: targetSchema,
  by: nameSchema,
  at: timeSchema,
  /** When its course or contest began. A later one in a project of the same name is another's. */
  planBegunAt: timeSchema,
  /** Each problem's latest, when it was started. */
  versions: z.array(z.object({ problem: nameSchema, version: z.number() })),
  total: z.number(),
  requestId: z.string(),
});
export type Rejudge = z.infer<typeof rejudgeSchema> & RejudgeKey;

export const coveredSchema = z.array(
  z.object({ problem: nameSchema, account: nameSchema, id: idSchema }),
);

export const decisionSchema = z.object({
  type: z.enum(['apply', 'discard']),
  /** Null where it was discarded because its course or contest was removed. */
  by: nameSchema.nullable(),
  at: timeSchema,
});
export type Decision = z.infer<typeof decisionSchema>;

const briefSchema = z.object({
  version: z.number().describe("The problem's version"),
  verdict: z.enum(VERDICTS),
  points: z.number().optional(),
  maxPoints: z.number().optional(),
  firstFailed: z.string().nullable(),
});
export type BriefResult = z.infer<typeof briefSchema>;

const verdictRowSchema = z.object({
  id: idSchema,
  problem: nameSchema,
  account: nameSchema,
  name: z.string().describe("The participant's name, or else the account's"),
  receivedAt: timeSchema,
  before: briefSchema.nullable(),
  after: briefSchema,
  effect: z
    .enum(['changed', 'same', 'failed', 'outdated'])
    .describe('The result before stays where the new one failed, or is of an older version'),
  cause: z.string().optional().describe('Why it failed'),
});
export type VerdictRow = z.infer<typeof verdictRowSchema>;

const placeSchema = z.object({
  rank: z.number(),
  solved: z.number(),
  minutes: z.number(),
  points: z.number(),
});

const rankRowSchema = z.object({
  participant: z.string(),
  name: z.string(),
  before: placeSchema,
  after: placeSchema,
});
export type RankRow = z.infer<typeof rankRowSchema>;

const gradeRowSchema = z.object({
  participant: z.string(),
  name: z.string(),
  problem: nameSchema,
  outOf: z.number(),
  before: z.number().nullable(),
  after: z.number().nullable(),
});
export type GradeRow = z.infer<typeof gradeRowSchema>;

export const previewSchema = z.object({
  verdicts: z.array(verdictRowSchema).describe('Every submission that was judged again'),
  ranks: z.array(rankRowSchema).describe("A contest's rows that change, as the jury sees them"),
  grades: z.array(gradeRowSchema).describe("A course's grades that change"),
});
export type RejudgePreview = z.infer<typeof previewSchema>;
