import { z } from 'zod';
import { workerReportSchema } from '#libs/jobs';
import { JOB_CLASSES, mailTroubleSchema } from '#libs/store';

const jobViewSchema = z.object({
  name: z.string(),
  kind: z.string().describe('submit, rejudge, trial, verify, make, run or measure'),
  class: z.enum(JOB_CLASSES),
  account: z.string().nullable(),
  project: z.string().nullable(),
  problem: z.string(),
  submission: z.string().nullable().describe('The ID of what is submitted or rejudged'),
});

const timedJobSchema = jobViewSchema.extend({
  forMs: z.number().describe('How long it has been waiting, or running'),
});
export type JobView = z.infer<typeof timedJobSchema>;

const failureViewSchema = jobViewSchema.extend({
  at: z.string(),
  cause: z.string(),
  detail: z.string().nullable(),
});
export type FailureView = z.infer<typeof failureViewSchema>;

const waitsSchema = z
  .object({ p50: z.number(), p95: z.number(), p99: z.number() })
  .nullable()
  .describe('Percentiles of the time before a job started, rounded up; null where none started');
export type Waits = z.infer<typeof waitsSchema>;

const minuteSchema = z.object({
  start: z.string(),
  depth: z.number().nullable().describe('The most jobs seen waiting; null where nobody looked'),
  finished: z.number(),
  waitMs: waitsSchema,
});
export type Minute = z.infer<typeof minuteSchema>;

const queueViewSchema = z.object({
  paused: z.boolean(),
  depth: z.number(),
  waiting: z.record(z.enum(JOB_CLASSES), z.number()),
  running: z.number(),
  oldestWaitMs: z.number().nullable(),
  waitMs: waitsSchema,
  finishedPerMinute: z.number(),
  oldest: z.array(timedJobSchema).describe('The jobs that have waited longest'),
  history: z.array(minuteSchema).describe('The last hour, the oldest minute first'),
});
export type QueueView = z.infer<typeof queueViewSchema>;

const workerViewSchema = workerReportSchema.extend({
  startedAt: z.string(),
  state: z.string().describe('working, draining, drained, ailing or lost'),
  drainAsked: z.boolean(),
  slow: z.boolean(),
  jobs: z.array(timedJobSchema),
});
export type WorkerView = z.infer<typeof workerViewSchema>;

const mailViewSchema = z.object({
  waiting: z.number().describe('Mails that wait to be tried again'),
  trouble: mailTroubleSchema.nullable().describe('Null while mail goes'),
});
export type MailView = z.infer<typeof mailViewSchema>;

/** What the admin page, the API and `epm status` all show. */
export const statusSchema = z.object({
  at: z.string(),
  alerts: z.array(z.object({ tone: z.enum(['warning', 'danger']), text: z.string() })),
  queue: queueViewSchema.nullable().describe('Null while Redis does not answer'),
  workers: z.array(workerViewSchema),
  failures: z.object({ total: z.number(), newest: z.array(failureViewSchema) }),
  // Optional, so that `epm status` can read an older gateway.
  mail: mailViewSchema.optional().describe('Left out where it cannot be read'),
});
export type Status = z.infer<typeof statusSchema>;
