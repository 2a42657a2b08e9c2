import { z } from 'zod';
import { idSchema, nameSchema, timeSchema } from '#libs/names';
import { differenceSchema, resultSchema } from './result.js';

export const workspaceKeySchema = z.object({
  account: nameSchema,
  problem: nameSchema,
  project: nameSchema.nullable(),
});

export const taskKeySchema = workspaceKeySchema.extend({
  type: z.enum(['make', 'run']),
  id: idSchema,
});
export type TaskKey = z.infer<typeof taskKeySchema>;

/** The parent's version, and what the account might see of it, when a job was asked for. */
export const parentSchema = z.object({ version: z.number(), seesAll: z.boolean() }).nullable();
export type Parent = z.infer<typeof parentSchema>;

/** A request to make a file, or to run a .run file. */
export const taskSchema = taskKeySchema.extend({
  file: z.string(),
  user: nameSchema,
  createdAt: timeSchema,
  parent: parentSchema,
  /** What is left of the account's quota. */
  roomBytes: z.number(),
});
export type Task = z.infer<typeof taskSchema>;

const excerptSchema = z.object({
  firstLine: z.number(),
  lines: z.array(z.object({ text: z.string(), cut: z.boolean() })),
  more: z.boolean(),
});

const stepReportSchema = z.object({
  target: z.string(),
  state: z.enum(['made', 'fresh', 'failed']),
  command: z.string(),
  cpuMs: z.number().optional(),
  memoryKb: z.number().optional(),
  log: z.string(),
  /** How the command ended, where that is news: a failure, or a comparison's score. */
  grade: resultSchema.pick({ verdict: true, score: true }).optional(),
  /** The source that the log may mention, and its name there. */
  source: z.object({ file: z.string(), mentionedAs: z.string() }).optional(),
  comparison: z
    .object({ difference: differenceSchema, compared: excerptSchema, expected: excerptSchema })
    .optional(),
  /** Files that would tell more about a crash. */
  remedies: z.array(z.string()).optional(),
});
export type StepReport = z.infer<typeof stepReportSchema>;

export const outcomeSchema = z.object({
  state: z.enum(['done', 'failed', 'aborted']),
  /** Why it failed, where no step says. */
  message: z.string(),
  steps: z.array(stepReportSchema),
  run: z.object({ result: resultSchema.omit({ sandbox: true }), rout: z.string() }).optional(),
});
export type Outcome = z.infer<typeof outcomeSchema>;
