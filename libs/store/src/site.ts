import { stat } from 'node:fs/promises';
import { z } from 'zod';
import { HostFault } from '#libs/errors';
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
