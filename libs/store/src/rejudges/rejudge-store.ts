/*
 * A rejudge is started, decided and ended, each by a file that is created once. It is listed as
 * open from before its start until after its end, so that any gateway finds what a crash left.
 */
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { nameSchema, type Name } from '#libs/names';
import { list, statusOf } from '../disk.js';
import type { Paths, SubmissionKey } from '../paths.js';
import { exists, highestNumber, readFreshRecord, readRecord } from '../reading.js';
import { recordText, type Writer } from '../writer.js';
import {
  coveredSchema,
  type Decision,
  decisionSchema,
  previewSchema,
  type Rejudge,
  type RejudgeKey,
  type RejudgePreview,
  rejudgeSchema,
} from './records.js';

export const REJUDGE = '+rejudge+';
const COVERED = '+submissions+';
const DECIDED = '+decided+';
const DECISION = '+decision+';
const PREVIEW = '+preview+';
const ENDED = '+ended+';

const SUBMISSIONS_KEPT = 200_000;

export class RejudgeStore {
  private readonly covers = new LRUCache<string, SubmissionKey[]>({
    maxSize: SUBMISSIONS_KEPT,
    sizeCalculation: ({ length }) => length + 1,
  });

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** 0 where the project has had none. */
  highest(project: Name): Promise<number> {
    return highestNumber(this.paths.rejudges(project));
  }

  /** False where another took that number first. */
  async add(rejudge: Rejudge, covered: readonly SubmissionKey[]): Promise<boolean> {
    await this.listAsOpen(rejudge);
    const won = await this.commit(this.pathOf(rejudge), {
      [REJUDGE]: recordText(rejudgeSchema.parse(rejudge)),
      [COVERED]: JSON.stringify(coveredSchema.parse(covered)),
    });
    // The listing may have been a failed start's, and have been removed just now.
    await this.listAsOpen(rejudge);
    return won;
  }

  async find({ project, number }: RejudgeKey): Promise<Rejudge | null> {
    const record = await readRecord(this.pathOf({ project, number }, REJUDGE), rejudgeSchema);
    return record && { ...record, project, number };
  }

  /** The submissions that it judges again, the oldest first. */
  async covered(key: RejudgeKey): Promise<readonly SubmissionKey[]> {
    const path = this.pathOf(key, COVERED);
    const covered =
      this.covers.get(path) ??
      (await readFreshRecord(path, coveredSchema)).map((one) => ({ ...one, project: key.project }));
    this.covers.set(path, covered);
    return covered;
  }

  /** Returns the decision that holds, which is the first that was made. */
  async decide(key: RejudgeKey, decision: Decision, preview: RejudgePreview): Promise<Decision> {
    const won = await this.commit(this.pathOf(key, DECIDED), {
      [DECISION]: recordText(decision),
      [PREVIEW]: JSON.stringify(preview),
    });
    return won ? decision : readFreshRecord(this.pathOf(key, DECIDED, DECISION), decisionSchema);
  }

  decision(key: RejudgeKey): Promise<Decision | null> {
    return readRecord(this.pathOf(key, DECIDED, DECISION), decisionSchema);
  }

  /** As it was when the rejudge was decided. */
  preview(key: RejudgeKey): Promise<RejudgePreview> {
    return readFreshRecord(this.pathOf(key, DECIDED, PREVIEW), previewSchema);
  }

  /** True for one caller alone. The mark lies with the candidates, which a backup copies early. */
  end(key: RejudgeKey): Promise<boolean> {
    return this.writer.createOnce(join(this.paths.candidates(key), ENDED), '');
  }

  hasEnded(key: RejudgeKey): Promise<boolean> {
    return exists(join(this.paths.candidates(key), ENDED));
  }

  /** Of all projects. Some may have ended, or be yet to start. */
  async open(): Promise<RejudgeKey[]> {
    return (await list(this.paths.openRejudges())).sort().flatMap((name) => {
      const [, number, text] = /^([1-9]\d*)@(.*)$/.exec(name) ?? [];
      const project = nameSchema.safeParse(text).data;
      return project ? { project, number: Number(number) } : [];
    });
  }

  /** Null where it is not listed as open. */
  async listedAt(key: RejudgeKey): Promise<Date | null> {
    return (await statusOf(this.listingOf(key)))?.mtime ?? null;
  }

  async listAsOpen(key: RejudgeKey): Promise<void> {
    if (!(await this.listedAt(key))) await this.writer.createOnce(this.listingOf(key), '');
  }

  async unlist(key: RejudgeKey): Promise<void> {
    await this.writer.remove(this.listingOf(key));
  }

  private commit(directory: string, files: Record<string, string>): Promise<boolean> {
    return this.writer.draft(async (draft) => {
      for (const [name, content] of Object.entries(files)) await draft.write(name, content);
      return draft.commit(directory, Object.keys(files));
    });
  }

  private pathOf({ project, number }: RejudgeKey, ...inside: string[]): string {
    return join(this.paths.rejudges(project), String(number), ...inside);
  }

  private listingOf({ project, number }: RejudgeKey): string {
    return join(this.paths.openRejudges(), `${number}@${project}`);
  }
}
