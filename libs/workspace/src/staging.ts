import { createHash } from 'node:crypto';
import type { Makefile } from '#libs/problems';
import { type Draft, recordText, STAGED } from '#libs/store';
import { type Content, hashOf, watched } from './content.js';
import type { FileSet } from './file-set.js';
import { overQuota } from './workspaces.js';

/** A problem directory as a task sees it: what the task has made so far, over what was there. */
export class Staging {
  private readonly made = new Set<string>();
  private readonly hashes = new Map<string, string>();

  constructor(
    readonly files: FileSet,
    private readonly draft: Draft,
    private roomBytes: number,
  ) {}

  stream(name: string): AsyncIterable<Buffer> {
    return this.made.has(name) ? this.draft.stream(`${STAGED}/${name}`) : this.files.stream(name);
  }

  async hash(name: string): Promise<string> {
    const hash = this.hashes.get(name) ?? (await hashOf(this.stream(name)));
    this.hashes.set(name, hash);
    return hash;
  }

  /** `makefileOf` is given the hash of what was written. */
  async write(
    name: string,
    content: Content,
    makefileOf: (output: string) => Makefile,
  ): Promise<void> {
    const hash = createHash('sha256');
    const replaced = this.files.files.get(name);
    if (replaced?.origin === 'own') this.roomBytes += replaced.bytes;
    const metered = watched(content, (chunk) => {
      if ((this.roomBytes -= chunk.length) < 0) throw overQuota();
      hash.update(chunk);
    });
    await this.draft.write(`${STAGED}/${name}`, metered);

    const output = hash.digest('hex');
    await this.draft.write(`${STAGED}/${name}.mk`, recordText(makefileOf(output)));
    this.made.add(name);
    this.hashes.set(name, output);
  }

  /** A failed make changes nothing. */
  discard(): Promise<void> {
    return this.draft.discard(STAGED);
  }
}
