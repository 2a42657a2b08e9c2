/* What a course or a contest consists of. Both are these accounts, these problems, this window. */
import { z } from 'zod';
import { emailSchema, idSchema, nameSchema, timeSchema } from '#libs/names';

const commonSettings = {
  title: z.string(),
  /** An IANA zone, in which times are typed and days are counted. */
  zone: z.string(),
  /** The secret in the link by which accounts join; null while nobody may. */
  joinKey: idSchema.nullable(),
};

const courseSettingsSchema = z.object({ kind: z.literal('course'), ...commonSettings });

const contestSettingsSchema = z.object({
  kind: z.literal('contest'),
  ...commonSettings,
  entrants: z.enum(['individuals', 'teams']),
  ranking: z.enum(['icpc', 'points']),
  penaltyMinutes: z.number().int().nonnegative(),
  /** Before the end; 0 for no freeze. */
  freezeMinutes: z.number().int().nonnegative(),
  /** Whether the scoreboard needs no sign-in. */
  isPublic: z.boolean(),
});
export type ContestSettings = z.infer<typeof contestSettingsSchema>;

export const settingsSchema = z.discriminatedUnion('kind', [
  courseSettingsSchema,
  contestSettingsSchema,
]);
export type PlanSettings = z.infer<typeof settingsSchema>;

export const participantSchema = z.object({
  /** A number, which stays the same through every change, and when they are dropped and added again. */
  id: z.string(),
  role: z.enum(['solver', 'assistant']),
  /** With the given name first. */
  name: z.string(),
  email: emailSchema.nullable(),
  /** Once set, the address lets no other account in, so that moving it gives no fresh submits. */
  account: nameSchema.nullable(),
  section: z.string(),
  /** The roster's identifying cells as they were, by header, for the system that it came from. */
  columns: z.array(z.tuple([z.string(), z.string()])),
  isDropped: z.boolean(),
});
export type Participant = z.infer<typeof participantSchema>;

const windowSchema = z.object({
  opens: timeSchema,
  due: timeSchema.nullable(),
  closes: timeSchema.nullable(),
});
export type Window = z.infer<typeof windowSchema>;

/** A time that is absent is its sitting's. */
const setProblemSchema = z.object({
  problem: nameSchema,
  points: z.number().nonnegative(),
  opens: timeSchema.optional(),
  due: timeSchema.optional(),
  closes: timeSchema.optional(),
  /** When a namesake was removed. What was submitted until then was for that one. */
  since: timeSchema.optional(),
});
export type SetProblem = z.infer<typeof setProblemSchema>;

/** An assignment, or all of a contest. A problem is set in one sitting at most. */
export const sittingSchema = windowSchema.extend({
  name: nameSchema,
  title: z.string(),
  problems: z.array(setProblemSchema),
  /** Those for whom it is; none means everyone. */
  sections: z.array(z.string()),
  /** Taken off for each calendar day, or part of one, after the due time. */
  latePercent: z.number().min(0).max(100),
  /** For each problem. */
  submitLimit: z.number().int().positive().nullable(),
  counts: z.enum(['best', 'last']),
});
export type Sitting = z.infer<typeof sittingSchema>;

export const extensionSchema = z.object({
  /** Calendar days by which the due and closing times move. */
  days: z.number().int().nonnegative(),
  /** Neither time comes before this one. */
  until: timeSchema.nullable(),
  /** Added to the limit. */
  submits: z.number().int().nonnegative(),
});
export type Extension = z.infer<typeof extensionSchema>;

export const overrideSchema = z.object({ points: z.number().nonnegative(), comment: z.string() });
export type Override = z.infer<typeof overrideSchema>;

/** A question has `from`, a private answer has `to`, and what the jury tells everyone has neither. */
export const messageSchema = z.object({
  id: z.string(),
  from: z.string().nullable(),
  to: z.string().nullable(),
  replyTo: z.string().nullable(),
  problem: nameSchema.nullable(),
  text: z.string(),
});
export type Message = z.infer<typeof messageSchema>;
