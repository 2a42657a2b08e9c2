import { join } from 'node:path';
import { z } from 'zod';
import { type Id, idSchema, nameSchema, timeSchema } from '#libs/names';
import { inBatches } from './batches.js';
import { requiredContent } from './disk.js';
import { expectationSchema } from './expectation.js';
import { type SubmissionKey, within, type WorkKey } from './paths.js';
import {
  exists,
  highestNumber,
  listIds,
  readFreshRecord,
  readRecord,
  streamFile,
} from './reading.js';
import { type Judgement, judgementSchema } from './result.js';
import type { Draft } from './draft.js';
import { recordText, type Writer } from './writer.js';

export const RECORD = '+submission+';
export const INPUT = '+input+';
export const JUDGEMENT = '+judgement+';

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
  /** What a trial runs on: the samples, or an input of the account's own. */
  trial: z.enum(['samples', 'input']).optional(),
  /** Of a problem's own solution that is being verified, where anything is expected of it. */
  expectation: expectationSchema.optional(),
});
export type Submission = z.infer<typeof submissionSchema>;

export function newestFirst(a: Submission, b: Submission): number {
  return Date.parse(b.receivedAt) - Date.parse(a.receivedAt);
}

export type NumberedJudgement = Judgement & { number: number };

/** Writes a judgement's files, and names those that must survive a crash. */
export type Judging = (draft: Draft) => Promise<{ judgement: Judgement; durable: string[] }>;

/** Makes `directory` of the files that `judge` writes, in one step. Null, and none is kept, where it exists. */
export function commitJudgement(
  writer: Writer,
  directory: string,
  judge: Judging,
): Promise<Judgement | null> {
  return writer.draft(async (draft) => {
    const { judgement, durable } = await judge(draft);
    await draft.write(JUDGEMENT, recordText(judgement));
    return (await draft.commit(directory, [JUDGEMENT, ...durable])) ? judgement : null;
  });
}

/** Sources sent to be judged, which never change, and their numbered judgements. */
export class SubmissionStore {
  constructor(
    private readonly directoryOf: (key: WorkKey) => string,
    protected readonly writer: Writer,
  ) {}

  /** False where the submission exists already. */
  add(submission: Submission, source: Uint8Array, input?: Uint8Array): Promise<boolean> {
    const files = {
      [submission.fileName]: source,
      [RECORD]: recordText(submission),
      ...(input && { [INPUT]: input }),
    };
    return this.writer.draft(async (draft) => {
      for (const [name, content] of Object.entries(files)) await draft.write(name, content);
      return draft.commit(this.pathOf(submission), Object.keys(files));
    });
  }

  has(key: SubmissionKey): Promise<boolean> {
    return exists(this.pathOf(key));
  }

  find(key: SubmissionKey): Promise<Submission | null> {
    return readRecord(this.pathOf(key, RECORD), submissionSchema);
  }

  /** For one that is known to exist. */
  get(key: SubmissionKey): Promise<Submission> {
    return readFreshRecord(this.pathOf(key, RECORD), submissionSchema);
  }

  /** One account's, to one problem, the newest first. */
  async list(key: WorkKey): Promise<Submission[]> {
    const ids = await listIds(this.directoryOf(key));
    const found = await inBatches(ids, (id) => this.find({ ...key, id }));
    return found.filter((submission) => submission !== null).sort(newestFirst);
  }

  source(submission: Submission): Promise<Buffer> {
    return requiredContent(within(this.pathOf(submission), submission.fileName));
  }

  input(key: SubmissionKey): AsyncIterable<Buffer> {
    return streamFile(this.pathOf(key, INPUT));
  }

  isJudged(key: SubmissionKey, number: number): Promise<boolean> {
    return exists(this.pathOf(key, String(number)));
  }

  /** The highest-numbered judgement, which is the one that counts. */
  async judgement(key: SubmissionKey): Promise<NumberedJudgement | null> {
    const number = await highestNumber(this.pathOf(key));
    return number === 0 ? null : this.judgementNumbered(key, number);
  }

  /** The oldest first. */
  async judgements(key: SubmissionKey): Promise<NumberedJudgement[]> {
    const length = await highestNumber(this.pathOf(key));
    const numbers = Array.from({ length }, (_, index) => index + 1);
    return inBatches(numbers, (number) => this.judgementNumbered(key, number));
  }

  /** For one that is known to exist. */
  async judgementNumbered(key: SubmissionKey, number: number): Promise<NumberedJudgement> {
    const path = this.pathOf(key, String(number), JUDGEMENT);
    return { ...(await readFreshRecord(path, judgementSchema)), number };
  }

  /** A file of a judgement, such as a test's .sout. */
  output(key: SubmissionKey, number: number, name: string): AsyncIterable<Buffer> {
    return streamFile(within(this.pathOf(key, String(number)), name));
  }

  /** Null where that judgement exists. */
  addJudgement(key: SubmissionKey, number: number, judge: Judging): Promise<Judgement | null> {
    return commitJudgement(this.writer, this.pathOf(key, String(number)), judge);
  }

  protected pathOf(key: SubmissionKey, ...inside: string[]): string {
    return join(this.directoryOf(key), key.id, ...inside);
  }
}

/** Runs that count for nothing. Unlike submissions, they may be removed. */
export class TrialStore extends SubmissionStore {
  remove(key: SubmissionKey): Promise<void> {
    return this.writer.removeTree(this.pathOf(key));
  }
}

/** Finds a submission's place by its ID alone. */
export class SubmissionIndex {
  constructor(
    private readonly pathOf: (id: Id) => string,
    private readonly writer: Writer,
  ) {}

  /** Ties an ID to one place for good, and returns that place: `key`, unless another came first. */
  async claim(key: SubmissionKey): Promise<SubmissionKey> {
    const path = this.pathOf(key.id);
    const won = await this.writer.createOnce(path, recordText(submissionKeySchema.parse(key)));
    return won ? key : readFreshRecord(path, submissionKeySchema);
  }

  find(id: Id): Promise<SubmissionKey | null> {
    return readRecord(this.pathOf(id), submissionKeySchema);
  }
}
