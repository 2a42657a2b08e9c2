import { join } from 'node:path';
import { hasCode } from '#libs/errors';
import type { Id } from '#libs/names';
import type { Paths, SubmissionKey } from '../paths.js';
import { exists, listIds, readRecord } from '../reading.js';
import { type Judgement, judgementSchema } from '../result.js';
import { commitJudgement, type Judging, JUDGEMENT } from '../submission-store.js';
import type { Writer } from '../writer.js';
import type { RejudgeKey } from './records.js';

/** The judgements that a rejudge has made. They lie apart from their submissions, and count for nothing. */
export class CandidateStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Null where the submission has one already. */
  add(key: RejudgeKey, id: Id, judge: Judging): Promise<Judgement | null> {
    return commitJudgement(this.writer, this.pathOf(key, id), async (draft) => {
      const { judgement, durable } = await judge(draft);
      return { judgement: { ...judgement, rejudge: key.number }, durable };
    });
  }

  async ids(key: RejudgeKey): Promise<Set<Id>> {
    return new Set(await listIds(this.paths.candidates(key)));
  }

  has(key: RejudgeKey, id: Id): Promise<boolean> {
    return exists(this.pathOf(key, id));
  }

  find(key: RejudgeKey, id: Id): Promise<Judgement | null> {
    return readRecord(join(this.pathOf(key, id), JUDGEMENT), judgementSchema);
  }

  /** Makes it the submission's judgement `number`. False where that exists, or the candidate does not. */
  async promote(key: RejudgeKey, submission: SubmissionKey, number: number): Promise<boolean> {
    const target = join(this.paths.submissions(submission), submission.id, String(number));
    try {
      await this.writer.move(this.pathOf(key, submission.id), target);
      return true;
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ENOTEMPTY', 'EEXIST')) return false;
      throw error;
    }
  }

  remove(key: RejudgeKey, id: Id): Promise<void> {
    return this.writer.removeTree(this.pathOf(key, id));
  }

  private pathOf(key: RejudgeKey, id: Id): string {
    return join(this.paths.candidates(key), id);
  }
}
