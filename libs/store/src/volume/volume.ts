import { createHash } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { z } from 'zod';
import type { Id } from '#libs/names';
import { ifPresent, list, statusOf } from '../disk.js';
import { type Manifest, manifestSchema } from '../manifest.js';
import { type Paths, type ProblemKey, within } from '../paths.js';
import { MANIFEST } from '../problem-store.js';
import { exists, highestNumber, readRecord, streamFile } from '../reading.js';
import { REJUDGE } from '../rejudges/rejudge-store.js';
import { type Judgement, judgementSchema } from '../result.js';
import { INPUT, JUDGEMENT, RECORD } from '../submission-store.js';
import { recordText, type Writer } from '../writer.js';
import { type CopyStep, LiveCopy } from './copy.js';
import { recognise, type Subject, type SubjectOf } from './subjects.js';

export interface FileStatus {
  bytes: number;
  /** The same for hard links to one file. */
  inode: number;
  modifiedAt: Date;
  readAt: Date;
}

const markSchema = z.union([z.object({ after: z.string() }), z.object({ endedAt: z.number() })]);
/** How far the sweeper's clean-up has come, or when it last got through the whole site. */
export type CleaningMark = z.infer<typeof markSchema>;

/** The data directory as a whole, for backups, checks and clean-up. No page or job may use this. */
export class Volume {
  /** The names of the files that a subject of each kind must hold. */
  readonly fileNames = {
    manifest: MANIFEST,
    submission: RECORD,
    input: INPUT,
    judgement: JUDGEMENT,
    rejudge: REJUDGE,
  };

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  get root(): string {
    return this.paths.root;
  }

  /** All that a backup holds, in an order that keeps it consistent while the site is written to. */
  copy(): Iterable<CopyStep> {
    return new LiveCopy(this.root).steps();
  }

  /**
   * Every subject, always in the same order, from the one that follows the path `after`.
   * A directory that cannot be listed is passed to `onUnreadable`, and the rest go on.
   */
  survey(onUnreadable: (path: string, error: unknown) => void, after = ''): AsyncIterable<Subject> {
    const { root } = this;
    async function* walk(parent: string[], skip: string[]): AsyncGenerator<Subject> {
      const names = await list(join(root, ...parent)).catch((error: unknown) => {
        onUnreadable(parent.join('/') || '.', error);
        return [];
      });
      const [first = '', ...deeper] = skip;
      for (const name of names.filter((name) => name >= first).sort()) {
        const { subject, holdsMore } = recognise([...parent, name]);
        if (subject && name !== first) yield subject;
        if (holdsMore) yield* walk([...parent, name], name === first ? deeper : []);
      }
    }
    return walk([], after.split('/'));
  }

  /** As an operator is shown it: from the data directory. */
  shown(path: string): string {
    return relative(this.root, path);
  }

  shownFile(subject: Subject, name: string): string {
    return this.shown(this.pathOf(subject, name));
  }

  shownIndexEntry(id: Id): string {
    return this.shown(this.paths.submissionIndex(id));
  }

  /** Of the subject, or of a file in it. */
  async status(subject: Subject, name?: string): Promise<FileStatus | null> {
    const found = await statusOf(this.pathOf(subject, name));
    return (
      found && { bytes: found.size, inode: found.ino, modifiedAt: found.mtime, readAt: found.atime }
    );
  }

  /** The files in a subject's directory, at any depth. */
  async files(subject: Subject): Promise<string[]> {
    const directory = this.pathOf(subject);
    const entries = await ifPresent(readdir(directory, { recursive: true, withFileTypes: true }));
    return (entries ?? [])
      .filter((entry) => entry.isFile())
      .map((entry) => relative(directory, join(entry.parentPath, entry.name)));
  }

  async sha256(subject: Subject, name: string): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of streamFile(this.pathOf(subject, name))) hash.update(chunk);
    return hash.digest('hex');
  }

  record(subject: SubjectOf<'record' | 'mail'>): Promise<unknown> {
    return readRecord(this.pathOf(subject), subject.schema);
  }

  /** As stored: past every cache, and without the measured limit. */
  manifest(subject: SubjectOf<'version'>): Promise<Manifest | null> {
    return readRecord(this.pathOf(subject, MANIFEST), manifestSchema);
  }

  judgement(subject: SubjectOf<'judgement'>): Promise<Judgement | null> {
    return readRecord(this.pathOf(subject, JUDGEMENT), judgementSchema);
  }

  hasVersion(key: ProblemKey, number: number): Promise<boolean> {
    return exists(join(this.paths.versions(key), String(number)));
  }

  /** Removed ones count too. 0 where there is none. */
  highestVersion(key: ProblemKey): Promise<number> {
    return highestNumber(this.paths.versions(key));
  }

  /** Takes only what can be a single file, so that no submission or version can be removed here. */
  remove(subject: SubjectOf<'cached' | 'index-entry' | 'job' | 'failure'>): Promise<void> {
    return rm(this.pathOf(subject), { force: true });
  }

  /** Not synced: what a crash brings back is removed again. */
  removeOutput(subject: SubjectOf<'judgement'>, name: string): Promise<void> {
    return rm(this.pathOf(subject, name), { force: true });
  }

  /** It lies in the cache: where it is lost, the clean-up starts again from the top. */
  cleaningMark(): Promise<CleaningMark | null> {
    return readRecord(this.paths.cleaning(), markSchema).catch(() => null);
  }

  async setCleaningMark(mark: CleaningMark): Promise<void> {
    await ifPresent(this.writer.replaceUnsynced(this.paths.cleaning(), recordText(mark)));
  }

  private pathOf({ path }: Subject, name?: string): string {
    const own = within(this.root, path);
    return name === undefined ? own : within(own, name);
  }
}
