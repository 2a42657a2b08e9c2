import { copyFile, type FileHandle, link, mkdir, open, symlink } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isDiskFault, messageOf, Refusal } from '#libs/errors';
import type { Budget } from './budget.js';
import { type EntryReader, readerFor } from './entries.js';
import { Layout, pathOf } from './layout.js';

export const ARCHIVE_ENDING = /\.(zip|kpp|tgz|tar(\.gz)?)$/i;

/** Checks every entry before it writes any. `label` is what the user calls the archive. */
export async function unpack(
  archive: { path: string; label: string },
  directory: string,
  budget: Budget,
): Promise<void> {
  const { path, label } = archive;
  try {
    const read = await readerFor(path);
    if (!read) throw new Refusal('invalid', 'It is not a directory, or a zip or tar.gz archive.');
    const layout = new Layout(budget);
    for await (const entry of read(path, false)) if (!Buffer.isBuffer(entry)) layout.add(entry);
    const copies = layout.copies();

    await writeFiles(read(path, true), directory);
    for (const copy of copies) {
      const target = join(directory, copy.path);
      await mkdir(dirname(target), { recursive: true });
      // A link to itself stays broken, for the reader of its package to report, and leads nowhere.
      if (copy.source === null) await symlink(basename(target), target);
      else await duplicate(join(directory, copy.source), target);
    }
  } catch (error) {
    if (isDiskFault(error)) throw error;
    if (error instanceof Refusal) throw new Refusal(error.kind, `${label}: ${error.message}`);
    const cause = messageOf(error).replaceAll(`${directory}/`, '').replace(/\.$/, '');
    throw new Refusal('invalid', `${label} cannot be unpacked: ${cause}.`);
  }
}

async function writeFiles(entries: ReturnType<EntryReader>, directory: string): Promise<void> {
  await mkdir(directory, { recursive: true });
  let file: FileHandle | undefined;
  let name = '';
  try {
    for await (const item of entries) {
      if (Buffer.isBuffer(item)) {
        await file?.writeFile(item);
        continue;
      }
      await file?.close();
      name = item.name;
      const path = join(directory, pathOf(item));
      await mkdir(item.kind === 'directory' ? path : dirname(path), { recursive: true });
      file = item.kind === 'file' ? await open(path, 'wx') : undefined;
    }
  } catch (cause) {
    throw isDiskFault(cause) ? cause : new Error(`${name}: ${messageOf(cause)}`, { cause });
  } finally {
    await file?.close();
  }
}

/** Some volumes have no hard links. */
const duplicate = (source: string, target: string): Promise<void> =>
  link(source, target).catch(() => copyFile(source, target));
