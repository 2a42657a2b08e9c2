import { z } from 'zod';
import { type Progress, progressSchema } from '#libs/jobs';
import type { Grants } from '#libs/projects';
import { VERDICT_NAMES } from '#libs/scoring';
import { type Result, resultSchema, type TestResult } from '#libs/store';

const common = {
  id: z.string(),
  project: z.string(),
  problem: z.string(),
  account: z.string(),
  fileName: z.string(),
  language: z.string(),
  run: z.string().nullable(),
  receivedAt: z.string(),
};

/** A submission as one caller may see it. */
export const submissionViewSchema = z.discriminatedUnion('state', [
  z.object({ ...common, state: z.literal('queued'), place: z.number().nullable() }),
  z.object({ ...common, state: z.literal('cancelled') }),
  z.object({ ...common, state: z.literal('running'), progress: progressSchema }),
  z.object({ ...common, state: z.literal('done'), ...resultSchema.shape }),
]);
export type SubmissionView = z.infer<typeof submissionViewSchema>;

/** A program chooses its exit code, its signal and its exact size, and could spell a test in them. */
export function conceal(test: TestResult): TestResult {
  const { name, sample, verdict } = test;
  return {
    name,
    sample,
    verdict,
    score: verdict === 'RTE' ? 'Run-Time Error' : test.score,
    cpuMs: Math.round(test.cpuMs),
    wallMs: Math.round(test.wallMs),
    memoryKb: Math.ceil(test.memoryKb / 1024) * 1024,
  };
}

/** Whether a viewer may see a test's data, and all that was made from it. */
export function isOpen({ name, sample }: TestResult, result: Result, may: Grants): boolean {
  return sample || may('pull-all') || (name === result.firstFailed && may('first-failed'));
}

/** Takes out of a result whatever could carry a hidden test to someone who may not see it. */
export function visibleResult(result: Result, may: Grants): Result {
  if (may('pull-all')) return result;
  // A validator's author decides what its message to the team reveals.
  const tests = result.tests.map((test) =>
    isOpen(test, result, may)
      ? { ...test, judgeMessage: undefined }
      : { ...conceal(test), teamMessage: test.teamMessage },
  );
  const failed = tests.find(({ name }) => name === result.firstFailed);
  return { ...result, score: failed?.score ?? result.score, tests, detail: undefined };
}

export const SEALED_PROGRESS: Progress = { stage: 'testing', done: 0, total: 0, tests: [] };

/** All that a contestant learns: not which test failed, nor how. */
export function verdictOnly({
  verdict,
  score,
  message,
  sandbox,
  points,
  maxPoints,
}: Result): Result {
  return {
    ...{ verdict, message, sandbox, points, maxPoints, firstFailed: null, tests: [] },
    score: verdict === 'AC' ? score : VERDICT_NAMES[verdict],
  };
}
