import { z } from 'zod';
import { nameSchema, timeSchema } from '#libs/names';
import {
  extensionSchema,
  messageSchema,
  overrideSchema,
  participantSchema,
  settingsSchema,
  sittingSchema,
} from './records.js';

const participant = z.string();

const changeSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('begin'), settings: settingsSchema }),
  z.object({ type: z.literal('settings'), settings: settingsSchema }),
  z.object({ type: z.literal('end') }),
  /** Adds one, or replaces the one with that ID. */
  z.object({ type: z.literal('participant'), participant: participantSchema }),
  z.object({ type: z.literal('sitting'), sitting: sittingSchema }),
  z.object({ type: z.literal('remove-sitting'), sitting: nameSchema }),
  z.object({
    type: z.literal('extension'),
    participant,
    sitting: nameSchema,
    extension: extensionSchema.nullable(),
  }),
  z.object({
    type: z.literal('override'),
    participant,
    problem: nameSchema,
    override: overrideSchema.nullable(),
  }),
  z.object({ type: z.literal('message'), message: messageSchema }),
  /** One cell of a frozen scoreboard, and then all of it. */
  z.object({ type: z.literal('reveal'), participant, problem: nameSchema }),
  z.object({ type: z.literal('thaw') }),
]);
export type PlanChange = z.infer<typeof changeSchema>;

/** Changes that were made together, and by which user. */
export const planPageSchema = z.object({
  at: timeSchema,
  by: nameSchema,
  changes: z.array(changeSchema),
});
export type PlanPage = z.infer<typeof planPageSchema>;
export type Stamp = Omit<PlanPage, 'changes'>;
