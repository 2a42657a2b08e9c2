import { sha256 } from '#libs/names';
import { contentOf, ifPresent } from './disk.js';
import type { Paths } from './paths.js';
import type { Writer } from './writer.js';

const CHECKSUM_LENGTH = 64;

/** Things that can be made again. Entries are not synced; a checksum finds those a crash tore. */
export class Cache {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
    private readonly kind: string,
  ) {}

  async get(key: string): Promise<Buffer | null> {
    const entry = await contentOf(this.pathOf(key));
    if (!entry) return null;
    const content = entry.subarray(CHECKSUM_LENGTH);
    return entry.toString('latin1', 0, CHECKSUM_LENGTH) === sha256(content) ? content : null;
  }

  async set(key: string, content: Uint8Array): Promise<void> {
    const entry = Buffer.concat([Buffer.from(sha256(content)), content]);
    // The cache may be deleted at any moment, even under this write.
    await ifPresent(this.writer.replaceUnsynced(this.pathOf(key), entry));
  }

  private pathOf(key: string): string {
    return this.paths.cached(this.kind, sha256(key));
  }
}
