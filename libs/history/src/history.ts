import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import { type Change, commit } from './commit.js';
import { difference, type FileDifference } from './difference.js';
import { streamGit } from './git.js';
import { type Commit, log } from './log.js';
import { hasCommit } from './repository.js';
import { advertise, uploadPack } from './smart-http.js';
import { readTree, sizesOf } from './trees.js';
import { damageOf, pack, wantsPacking } from './upkeep.js';

/** The uploads to one problem, as a bare git repository that several hosts may share. */
export class History {
  private readonly directory: string;

  /** `directory` is made by the first commit. Its parent must exist. */
  constructor(directory: string) {
    this.directory = resolve(directory);
  }

  /** The new commit's ID, or null where nothing changed. */
  commit(change: Change): Promise<string | null> {
    return commit(this.directory, change);
  }

  /** Newest first. */
  log({ skip, count }: { skip: number; count: number }): Promise<Commit[]> {
    return log(this.directory, skip, count);
  }

  /** Between any two commits. A `from` of null means the parent of `to`, or nothing. */
  difference(from: string | null, to: string): Promise<FileDifference[]> {
    return difference(this.directory, from, to);
  }

  /** Null where the commit or the file does not exist. Content left unread holds nothing open. */
  async read(
    commit: string,
    name: string,
  ): Promise<{ bytes: number; content: AsyncIterable<Buffer> } | null> {
    if (!(await hasCommit(this.directory, commit))) return null;
    const blob = (await readTree(this.directory, commit)).get(name);
    if (blob === undefined) return null;
    const [bytes = 0] = await sizesOf(this.directory, [blob]);
    return { bytes, content: streamGit(this.directory, ['cat-file', 'blob', blob]) };
  }

  /** What is wrong with the repository, or null where it is sound. It reads every object. */
  damage(): Promise<string | null> {
    return damageOf(this.directory);
  }

  wantsPacking(now: number): Promise<boolean> {
    return wantsPacking(this.directory, now);
  }

  /** Puts every object into one pack. Uploads and clones may go on meanwhile. */
  pack(): Promise<void> {
    return pack(this.directory);
  }

  /** Answers `GET info/refs?service=git-upload-pack`. A refusal comes before anything is sent. */
  advertise(request: IncomingMessage, response: ServerResponse): Promise<void> {
    return advertise(this.directory, request, response);
  }

  /** Answers `POST git-upload-pack`, whose body must be unread. Refuses as `advertise` does. */
  uploadPack(request: IncomingMessage, response: ServerResponse): Promise<void> {
    return uploadPack(this.directory, request, response);
  }
}
