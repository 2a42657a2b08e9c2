import { join } from 'node:path';
import { z } from 'zod';
import { type Id, idSchema, nameSchema, timeSchema } from '#libs/names';
import type { Paths, ProblemKey } from './paths.js';
import { highestNumber, listIds, readFreshRecord } from './reading.js';
import { TrialStore } from './submission-store.js';
import { recordText, type Writer } from './writer.js';

export const verificationSchema = z.object({
  number: z.number(),
  /** Of the problem. */
  version: z.number(),
  account: nameSchema,
  startedAt: timeSchema,
  solutions: z.array(z.object({ path: z.string(), id: idSchema })),
  skipped: z.array(z.object({ path: z.string(), reason: z.string() })),
});
export type Verification = z.infer<typeof verificationSchema>;

/** The judging of problems' own solutions: numbered records, each naming a submission for each solution. */
export class VerificationStore {
  readonly solutions: TrialStore;

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {
    this.solutions = new TrialStore(paths.verified, writer);
  }

  async latest(key: ProblemKey): Promise<Verification | null> {
    const number = await highestNumber(this.records(key));
    return number > 0 ? readFreshRecord(this.pathOf(key, number), verificationSchema) : null;
  }

  /** Leaves an existing record of that number as it is. */
  async add(key: ProblemKey, verification: Verification): Promise<void> {
    await this.writer.createOnce(this.pathOf(key, verification.number), recordText(verification));
    // Not the last but one, which a page may be about to read.
    await this.writer.remove(this.pathOf(key, verification.number - 2));
  }

  /** Of every solution that is kept, whichever verification it was part of. */
  solutionIds(key: ProblemKey): Promise<Id[]> {
    return listIds(this.paths.verified(key));
  }

  private records(key: ProblemKey): string {
    return join(this.paths.verified(key), '+records+');
  }

  private pathOf(key: ProblemKey, number: number): string {
    return join(this.records(key), String(number));
  }
}
