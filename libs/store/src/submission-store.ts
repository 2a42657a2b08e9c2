import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type Id, idSchema, nameSchema, timeSchema } from '#libs/names';
import { type Paths, type SubmissionKey, within } from './paths.js';
import { exists, highestNumber, readFreshRecord, readRecord } from './reading.js';
import { type Judgement, judgementSchema } from './result.js';
import { type Draft, recordText, type Writer } from './writer.js';

const RECORD = '+submission+';
const JUDGEMENT = '+judgement+';

export const submissionKeySchema = z.object({
  project: nameSchema,
  problem: nameSchema,
  account: nameSchema,
  id: idSchema,
});

const submissionSchema = submissionKeySchema.extend({
  /** The person who sent it; for a team, one of its members. */
  user: nameSchema,
  receivedAt: timeSchema,
  fileName: z.string(),
  language: z.string(),
  run: z.string().nullable(),
});
export type Submission = z.infer<typeof submissionSchema>;

/** Submissions, which never change, and their numbered judgements. */
export class SubmissionStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Ties an ID to one place for good, and returns that place: `key`, unless another came first. */
  async claim(key: SubmissionKey): Promise<SubmissionKey> {
    const path = this.paths.submissionIndex(key.id);
    const won = await this.writer.createOnce(path, recordText(submissionKeySchema.parse(key)));
    return won ? key : readFreshRecord(path, submissionKeySchema);
  }

  /** False where the submission exists already. */
  add(submission: Submission, source: Uint8Array): Promise<boolean> {
    return this.writer.draft(async (draft) => {
      await draft.write(submission.fileName, source);
      await draft.write(RECORD, recordText(submission));
      return draft.commit(this.paths.submission(submission), [submission.fileName, RECORD]);
    });
  }

  async find(id: Id): Promise<Submission | null> {
    const key = await readRecord(this.paths.submissionIndex(id), submissionKeySchema);
    return key && readRecord(join(this.paths.submission(key), RECORD), submissionSchema);
  }

  has(key: SubmissionKey): Promise<boolean> {
    return exists(this.paths.submission(key));
  }

  get(key: SubmissionKey): Promise<Submission> {
    return readFreshRecord(join(this.paths.submission(key), RECORD), submissionSchema);
  }

  source(submission: Submission): Promise<Buffer> {
    return readFile(within(this.paths.submission(submission), submission.fileName));
  }

  isJudged(key: SubmissionKey, number: number): Promise<boolean> {
    return exists(this.judgementPath(key, number));
  }

  /** The highest-numbered judgement, which is the one that counts. */
  async judgement(key: SubmissionKey): Promise<Judgement | null> {
    const number = await highestNumber(this.paths.submission(key));
    if (number === 0) return null;
    return readFreshRecord(join(this.judgementPath(key, number), JUDGEMENT), judgementSchema);
  }

  /**
   * Makes judgement `number` of the files that `judge` writes, in one step.
   * Returns null, and keeps none of them, where that judgement exists.
   */
  addJudgement(
    key: SubmissionKey,
    number: number,
    judge: (draft: Draft) => Promise<{ judgement: Judgement; durable: string[] }>,
  ): Promise<Judgement | null> {
    return this.writer.draft(async (draft) => {
      const { judgement, durable } = await judge(draft);
      await draft.write(JUDGEMENT, recordText(judgement));
      const won = await draft.commit(this.judgementPath(key, number), [JUDGEMENT, ...durable]);
      return won ? judgement : null;
    });
  }

  private judgementPath(key: SubmissionKey, number: number): string {
    return join(this.paths.submission(key), String(number));
  }
}
