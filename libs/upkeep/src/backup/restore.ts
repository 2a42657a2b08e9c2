import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { hasCode, HostFault, messageOf, Refusal } from '#libs/errors';
import { Restoration } from '#libs/store';
import { settleCopy } from '../check/check-site.js';
import type { Fault } from '../check/finding.js';
import { Unpacking } from './unpacking.js';

export interface Restored {
  /** When the backup began. */
  startedAt: string;
  files: number;
  bytes: number;
  submissions: number;
  /** Jobs that the first gateway to start will enqueue. */
  jobs: number;
  /** Writes that were under way during the backup, and have been finished or undone. */
  settled: Fault[];
  /** Damage that the site had when it was copied. */
  faults: Fault[];
}

function explained(cause: unknown, file: string, signal?: AbortSignal): Error {
  const message = (why: string): string =>
    `Cannot restore ${file}: ${why.replace(/\.$/, '')}. Nothing was restored.`;
  if (signal?.aborted) return new HostFault(message('it was interrupted'), { cause });
  if (hasCode(cause, 'Z_BUF_ERROR')) return new Refusal('invalid', message('it is cut short'));
  if (hasCode(cause, 'Z_DATA_ERROR'))
    return new Refusal('invalid', message(`it is damaged, or no .tgz (${messageOf(cause)})`));
  if (cause instanceof Refusal) return new Refusal(cause.kind, message(cause.message));
  return new HostFault(message(messageOf(cause)), { cause });
}

/** Makes a site of a backup, in a directory that is empty or absent. */
export async function restore(file: string, root: string, signal?: AbortSignal): Promise<Restored> {
  let site: Restoration | undefined;
  try {
    if ((await stat(file)).isDirectory())
      throw new Refusal('invalid', 'it is a directory. Name one of the backups in it');
    site = await Restoration.begin(root);
    const unpacking = new Unpacking(site);
    // Reading to the end has gzip check its own sum too.
    const tar = pipeline(createReadStream(file, { signal }), createGunzip(), () => undefined);
    const { startedAt } = await unpacking.read(tar);
    const store = await site.open();
    const { checked, repaired, faults } = await settleCopy(store, new Date(startedAt), signal);
    const jobs = (await store.jobs.names()).length;
    await site.commit(signal);
    const { files, bytes } = unpacking.tally;
    return {
      startedAt,
      files,
      bytes,
      submissions: checked.submissions,
      jobs,
      settled: repaired,
      faults,
    };
  } catch (cause) {
    await site?.abandon();
    throw explained(cause, file, signal);
  }
}
