import { messageOf } from '#libs/errors';
import { History } from '#libs/history';
import type { Store, Subject, SubjectOf } from '#libs/store';
import { expendableFiles, isOutput, isStale } from './rules.js';

export interface CleaningReport {
  /** Files of passed tests. */
  outputs: number;
  trials: number;
  /** Results that a rejudge made, and that never came to count. */
  candidates: number;
  cacheEntries: number;
  failures: number;
  /** Packed, not removed. */
  repositories: number;
  /** Freed by removing. */
  bytes: number;
  /** What could not be cleaned, and was left as it is. */
  skipped: { path: string; cause: string }[];
}

interface Options {
  /** 0 keeps outputs and trials for good. */
  keepOutputDays: number;
  dryRun?: boolean;
  now?: number;
}

const DAY_MS = 24 * 3600_000;
const CACHE_DAYS = 30;

/** Removes what a site no longer needs. It takes no lock: all that it touches is finished and old. */
export class Cleaner {
  readonly report: CleaningReport = {
    outputs: 0,
    trials: 0,
    candidates: 0,
    cacheEntries: 0,
    failures: 0,
    repositories: 0,
    bytes: 0,
    skipped: [],
  };
  private readonly now: number;
  /** Of the workspace whose trials come next. */
  private doomedTrials = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly options: Options,
  ) {
    this.now = options.now ?? Date.now();
  }

  async cleanAll(): Promise<CleaningReport> {
    for await (const subject of this.subjects()) await this.clean(subject);
    return this.report;
  }

  subjects(after?: string): AsyncIterable<Subject> {
    return this.store.volume.survey((path, error) => this.skip(path, error), after);
  }

  async clean(subject: Subject): Promise<void> {
    try {
      if (subject.kind === 'judgement') await this.cleanJudgement(subject);
      else if (subject.kind === 'trials') await this.findOldTrials(subject);
      else if (subject.kind === 'submission') await this.cleanTrial(subject);
      else if (subject.kind === 'candidate') await this.cleanCandidate(subject);
      else if (subject.kind === 'cached') await this.cleanCached(subject);
      else if (subject.kind === 'failure') await this.cleanFailure(subject);
      else if (subject.kind === 'history') await this.packHistory(subject);
    } catch (error) {
      this.skip(subject.path, error);
    }
  }

  private skip(path: string, error: unknown): void {
    this.report.skipped.push({ path, cause: messageOf(error) });
  }

  private isOld(time: string): boolean {
    const days = this.options.keepOutputDays;
    return days > 0 && this.now - Date.parse(time) > days * DAY_MS;
  }

  private async cleanJudgement(subject: SubjectOf<'judgement'>): Promise<void> {
    const { volume } = this.store;
    if (this.options.keepOutputDays === 0 || this.isDoomed(subject)) return;
    const outputs = (await volume.files(subject)).filter(isOutput);
    const judgement = outputs.length > 0 && (await volume.judgement(subject));
    if (!judgement || !this.isOld(judgement.judgedAt)) return;
    const names = expendableFiles(judgement.result, outputs);
    const bytes = await this.bytesOf(subject, names);
    if (!this.options.dryRun) for (const name of names) await volume.removeOutput(subject, name);
    this.report.outputs += names.length;
    this.report.bytes += bytes;
  }

  /** The newest stays, since the editor opens with its code. */
  private async findOldTrials({ key }: SubjectOf<'trials'>): Promise<void> {
    const { trials } = this.store;
    this.doomedTrials = new Set();
    for (const trial of (await trials.list(key)).slice(1)) {
      if (this.isOld(trial.receivedAt) && (await trials.isJudged(trial, 1)))
        this.doomedTrials.add(trial.id);
    }
  }

  private isDoomed({ of, key }: SubjectOf<'submission' | 'judgement'>): boolean {
    return of === 'trial' && this.doomedTrials.has(key.id);
  }

  private async cleanTrial(subject: SubjectOf<'submission'>): Promise<void> {
    if (!this.isDoomed(subject)) return;
    const bytes = await this.bytesOf(subject, await this.store.volume.files(subject));
    if (!this.options.dryRun) await this.store.trials.remove(subject.key);
    this.report.trials += 1;
    this.report.bytes += bytes;
  }

  /** The rejudge's page needs none of them: it keeps what they were. */
  private async cleanCandidate(subject: SubjectOf<'candidate'>): Promise<void> {
    const { rejudges, candidates, volume } = this.store;
    if (!(await rejudges.hasEnded(subject.key))) return;
    const bytes = await this.bytesOf(subject, await volume.files(subject));
    if (!this.options.dryRun) await candidates.remove(subject.key, subject.id);
    this.report.candidates += 1;
    this.report.bytes += bytes;
  }

  /** Where the file system notes when a file is read, an entry that is still used stays. */
  private async cleanCached(subject: SubjectOf<'cached'>): Promise<void> {
    const status = await this.store.volume.status(subject);
    if (!status) return;
    const usedAt = Math.max(status.modifiedAt.getTime(), status.readAt.getTime());
    if (this.now - usedAt <= CACHE_DAYS * DAY_MS) return;
    if (!this.options.dryRun) await this.store.volume.remove(subject);
    this.report.cacheEntries += 1;
    this.report.bytes += status.bytes;
  }

  private async cleanFailure({ name }: SubjectOf<'failure'>): Promise<void> {
    const { failures, submissions } = this.store;
    const failure = await failures.find(name);
    if (!failure || !isStale(failure, await submissions.judgement(failure.job.submission))) return;
    if (!this.options.dryRun) await failures.remove(name);
    this.report.failures += 1;
  }

  private async packHistory({ key }: SubjectOf<'history'>): Promise<void> {
    const history = new History(this.store.workspaces.historyPath(key));
    if (!(await history.wantsPacking(this.now))) return;
    if (!this.options.dryRun) await history.pack();
    this.report.repositories += 1;
  }

  /** Hard links count once. */
  private async bytesOf(subject: Subject, names: readonly string[]): Promise<number> {
    const sizes = new Map<number, number>();
    for (const name of names) {
      const status = await this.store.volume.status(subject, name);
      if (status) sizes.set(status.inode, status.bytes);
    }
    return [...sizes.values()].reduce((sum, bytes) => sum + bytes, 0);
  }
}
