import { z } from 'zod';
import { type Decision, decisionSchema, targetSchema } from '#libs/store';

export const rejudgeStatusSchema = z.object({
  number: z.number(),
  target: targetSchema,
  by: z.string(),
  at: z.string(),
  state: z.enum(['judging', 'ready', 'applying', 'applied', 'discarded']),
  total: z.number().describe('How many submissions it has'),
  judged: z.number().nullable().describe('How many have a new result; null once it is decided'),
  changed: z.number().nullable().describe('How many of those differ; null once it is decided'),
  versions: z.array(
    z.object({
      problem: z.string(),
      version: z.number().describe('The one that it judges on'),
      isLatest: z.boolean(),
    }),
  ),
  decision: decisionSchema.nullable(),
});
export type RejudgeStatus = z.infer<typeof rejudgeStatusSchema>;
export type RejudgeState = RejudgeStatus['state'];

export function stateAfter({ type }: Decision, hasEnded: boolean): RejudgeState {
  if (type === 'discard') return 'discarded';
  return hasEnded ? 'applied' : 'applying';
}
