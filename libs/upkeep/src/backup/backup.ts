import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { HostFault, messageOf, Refusal } from '#libs/errors';
import { formatTime } from '#libs/names';
import { DATA_FORMAT, type Store, sync } from '#libs/store';
import { ARCHIVE_FORMAT, Tally } from './archive.js';
import { destinationOf, partialBeside, removeAbandoned, removeOlder } from './destination.js';
import { type Omission, tarOf } from './packing.js';

export interface Backup {
  file: string;
  /** Every submission acknowledged before this time is in it. */
  startedAt: string;
  files: number;
  bytes: number;
  archiveBytes: number;
  omitted: Omission[];
  /** Older backups, where only some are to be kept. */
  removed: string[];
}

interface Options {
  keep?: number;
  signal?: AbortSignal;
}

/** One of gzip's fast levels: the backup shares its host with a live site. */
const COMPRESSION_LEVEL = 3;

/** Copies a site, which may be live, to a file or into a directory. It takes no lock and writes nothing in the site. */
export async function backUp(store: Store, path: string, options: Options = {}): Promise<Backup> {
  try {
    return await write(store, path, options);
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    const why = options.signal?.aborted ? 'it was interrupted' : messageOf(cause);
    throw new HostFault(`The backup to ${path} failed: ${why}.`, { cause });
  }
}

async function write(store: Store, path: string, { keep, signal }: Options): Promise<Backup> {
  const start = new Date();
  const { file, isDated } = await destinationOf(store, path, start);
  if (keep && !isDated)
    throw new Refusal('invalid', `--keep is for a directory of backups, and ${path} is none.`);
  await removeAbandoned(file).catch(() => undefined);

  const { siteId, volume } = store;
  const startedAt = formatTime(start, 'millisecond');
  const label = { archiveFormat: ARCHIVE_FORMAT, dataFormat: DATA_FORMAT, siteId, startedAt };
  const tally = new Tally();
  const omitted: Omission[] = [];
  const tar = tarOf(label, volume.copy(), tally, (omission) => omitted.push(omission));
  const partial = partialBeside(file);
  try {
    await pipeline(
      Readable.from(tar, { objectMode: false }),
      createGzip({ level: COMPRESSION_LEVEL, chunkSize: 2 ** 18 }),
      // It holds hidden tests and the site's secret.
      createWriteStream(partial, { flags: 'wx', mode: 0o600, flush: true }),
      { signal },
    );
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
  await sync(dirname(file));

  const archiveBytes = (await stat(file)).size;
  const removed = keep ? await removeOlder(siteId, file, keep) : [];
  const { files, bytes } = tally;
  return { file, startedAt, files, bytes, archiveBytes, omitted, removed };
}
