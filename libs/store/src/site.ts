import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { hasCode, HostFault, messageOf } from '#libs/errors';
import { idSchema } from '#libs/names';
import type { Paths } from './paths.js';
import { readRecord } from './reading.js';

export const DATA_FORMAT = 1;

const siteSchema = z.object({
  format: z.number(),
  id: idSchema,
  /** Of a site that was restored: the ID that it began with. */
  firstId: idSchema.optional(),
});
export type Site = z.infer<typeof siteSchema>;

/** Reads nothing but the format from a newer site, whose other fields may have changed. */
export async function readSite(paths: Paths): Promise<Site | null> {
  const site = await readRecord(paths.site(), z.looseObject({ format: z.number() }));
  if (site && site.format > DATA_FORMAT) {
    throw new HostFault(
      `${paths.root} holds data of format ${site.format}, newer than this EPM's format ` +
        `${DATA_FORMAT}. Nothing was changed. Upgrade EPM.`,
    );
  }
  return site && siteSchema.parse(site);
}

/** What root makes in another user's site, that site's gateways and workers cannot write to. */
export async function requireOwner(path: string): Promise<void> {
  const { uid } = await stat(path);
  if (process.getuid?.() !== 0 || uid === 0) return;
  throw new HostFault(
    `${path} belongs to user ${uid}, who could not change what root writes. ` +
      `Run this command as that user: sudo -u '#${uid}'.`,
  );
}

/** Asked first, since Node's recursive mkdir reports a read-only disk as a missing directory. */
export async function requireWritable(root: string, directory = root): Promise<void> {
  try {
    await access(`${directory}/`, constants.W_OK);
  } catch (cause) {
    if (hasCode(cause, 'ENOENT')) return requireWritable(root, dirname(directory));
    const subject = directory === root ? 'it' : directory;
    const state = hasCode(cause, 'EROFS') ? 'is on a read-only disk' : 'is read-only to this user';
    const isReadOnly = hasCode(cause, 'EROFS', 'EACCES', 'EPERM');
    throw unusable(root, isReadOnly ? `${subject} ${state}` : messageOf(cause), cause);
  }
}

export function unusable(root: string, reason: string, cause: unknown): HostFault {
  return new HostFault(
    `Cannot use ${root} as the data directory: ${reason}. ` +
      'Mend that, or set EPM_DATA to another directory.',
    { cause },
  );
}
