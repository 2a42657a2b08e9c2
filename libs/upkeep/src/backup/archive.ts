/*
 * A backup is a plain .tgz of the data directory, with notes of its own under +backup+/: a label
 * first, a withdrawal wherever something went away while it was copied, and a seal last.
 */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { idSchema, timeSchema } from '#libs/names';

export const ARCHIVE_FORMAT = 1;

export const NOTES = '+backup+/';
export const LABEL = `${NOTES}label`;
export const WITHDRAWAL = `${NOTES}withdrawal`;
export const SEAL = `${NOTES}seal`;

/** All that is read of a newer label, whose other fields may have changed. */
export const formatsSchema = z.object({ archiveFormat: z.number(), dataFormat: z.number() });
export const labelSchema = formatsSchema.extend({ siteId: idSchema, startedAt: timeSchema });
export type Label = z.infer<typeof labelSchema>;

export const withdrawalSchema = z.object({ path: z.string() });
export const sealSchema = z.object({ entries: z.number(), sha256: z.string() });
export type Seal = z.infer<typeof sealSchema>;

export interface Heading {
  type: string;
  path: string;
  size: number;
  linkpath?: string;
}

/** Sums up the entries before the seal, so that one that is lost, added or changed is noticed. */
export class Tally {
  files = 0;
  bytes = 0;
  private entries = 0;
  private readonly hash = createHash('sha256');

  begin({ type, path, size, linkpath }: Heading): void {
    this.hash.update(JSON.stringify([type, path, size, linkpath ?? '']));
    this.entries += 1;
    if (type === 'Directory' || path.startsWith(NOTES)) return;
    this.files += 1;
    this.bytes += size;
  }

  add(content: Buffer): void {
    this.hash.update(content);
  }

  seal(): Seal {
    return { entries: this.entries, sha256: this.hash.copy().digest('hex') };
  }
}
