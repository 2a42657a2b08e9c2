import {
  closeSync,
  futimesSync,
  linkSync,
  mkdirSync,
  openSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { link, mkdir, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { hasCode, Refusal } from '#libs/errors';
import { randomId } from '#libs/names';
import { list } from '../disk.js';
import { Paths } from '../paths.js';
import { exists } from '../reading.js';
import { readSite, requireOwner } from '../site.js';
import { Store } from '../store.js';
import { sync } from '../syncing.js';
import { recordText, Writer } from '../writer.js';

/** A new file system has these, and is empty all the same. */
const OF_FILE_SYSTEM = ['lost+found', '.snapshot', '.snapshots', '.zfs'];
const SYNCS_AT_ONCE = 32;

export interface FileSink {
  write(chunk: Buffer): void;
  close(): void;
}

async function requireEmpty(paths: Paths, allowed: string[]): Promise<void> {
  const { root } = paths;
  const [other] = (await list(root)).filter((name) => !allowed.includes(name));
  if (other === undefined) return;
  const refuse = (why: string): Refusal => new Refusal('conflict', `${root} ${why}`);
  if (await exists(paths.site())) {
    throw refuse(
      'holds a site, and a restore never replaces one. Set EPM_DATA to an empty directory, ' +
        "or stop the site and move its directory's contents aside.",
    );
  }
  if (!allowed.includes(basename(paths.restoring())) && (await exists(paths.restoring())))
    throw refuse('is being restored into. If that restore was interrupted, empty the directory.');
  throw refuse(`is not empty: it holds ${other}. Set EPM_DATA to an empty or a new directory.`);
}

async function* everythingIn(directory: string): AsyncGenerator<string> {
  for (const entry of await readdir(directory, { withFileTypes: true })) {
    const path = join(directory, entry.name);
    if (entry.isDirectory()) yield* everythingIn(path);
    else yield path;
  }
  yield directory;
}

/**
 * A site that is built aside, and appears only when whole. It is built inside the data directory,
 * which may be a mount point, and no site can be started there meanwhile.
 */
export class Restoration {
  private readonly aside: Paths;
  private isMoving = false;

  private constructor(
    private readonly paths: Paths,
    private readonly isRootNew: boolean,
  ) {
    this.aside = new Paths(paths.restoring());
  }

  static async begin(root: string): Promise<Restoration> {
    const paths = new Paths(resolve(root));
    await requireEmpty(paths, OF_FILE_SYSTEM);
    await mkdir(dirname(paths.root), { recursive: true });
    const made = await mkdir(paths.root, { recursive: true, mode: 0o750 });
    await requireOwner(paths.root);
    // Of two restores at once, this fails for one.
    await mkdir(paths.restoring(), { mode: 0o700 });
    return new Restoration(paths, made !== undefined);
  }

  addDirectory(path: string, mode: number): void {
    mkdirSync(this.placeFor(path), { recursive: true, mode: (mode & 0o777) | 0o700 });
  }

  addFile(path: string, mode: number, modifiedAt: Date): FileSink {
    const descriptor = this.create(path, (place) => openSync(place, 'wx', (mode & 0o777) | 0o400));
    return {
      write: (chunk) => writeFileSync(descriptor, chunk),
      close() {
        try {
          futimesSync(descriptor, modifiedAt, modifiedAt);
        } finally {
          closeSync(descriptor);
        }
      },
    };
  }

  /** Only hard links are ever made, so no path can be led out of the directory. */
  addLink(path: string, target: string): void {
    const existing = this.placeFor(target);
    this.create(path, (place) => linkSync(existing, place));
  }

  withdraw(path: string): void {
    rmSync(this.placeFor(path), { recursive: true, force: true });
  }

  /**
   * Opens what was added, under a new site ID. A Redis may still hold the old site's queue and
   * sessions, or that site may still be running: neither must have anything to do with this one.
   */
  async open(): Promise<Store> {
    const site = await readSite(this.aside);
    if (!site) throw new Refusal('invalid', 'it holds no +site+');
    const writer = new Writer(this.aside.staging());
    await writer.makeDirectory(this.aside.staging());
    const renamed = { format: site.format, id: randomId(), firstId: site.firstId ?? site.id };
    await writer.replace(this.aside.site(), recordText(renamed));
    return Store.open(this.aside.root);
  }

  async commit(signal?: AbortSignal): Promise<void> {
    const { paths, aside } = this;
    const batch: string[] = [];
    for await (const path of everythingIn(aside.root)) {
      signal?.throwIfAborted();
      if (batch.push(path) === SYNCS_AT_ONCE) await Promise.all(batch.splice(0).map(sync));
    }
    await Promise.all(batch.map(sync));

    await requireEmpty(paths, [...OF_FILE_SYSTEM, basename(aside.root)]);
    this.isMoving = true;
    for (const name of await readdir(aside.root)) {
      const from = join(aside.root, name);
      if (from !== aside.site()) await rename(from, join(paths.root, name));
    }
    await sync(paths.root);
    // This is what makes the directory a site.
    await link(aside.site(), paths.site());
    await rm(aside.root, { recursive: true });
    await Promise.all([paths.root, dirname(paths.root)].map(sync));
  }

  /** Leaves the data directory as it was found, or else marked, so that no site starts on half of one. */
  async abandon(): Promise<void> {
    if (this.isMoving) return;
    await rm(this.aside.root, { recursive: true, force: true });
    if (this.isRootNew) await rmdir(this.paths.root).catch(() => undefined);
  }

  private create<T>(path: string, make: (place: string) => T): T {
    const place = this.placeFor(path);
    try {
      return make(place);
    } catch (error) {
      if (!hasCode(error, 'ENOENT')) throw error;
      // A job is copied beside its submission, perhaps before the site had any other.
      mkdirSync(dirname(place), { recursive: true });
      return make(place);
    }
  }

  private placeFor(path: string): string {
    const parts = path.split('/');
    const isOutside = parts.some((part) => /^\.{0,2}$/.test(part));
    if (isOutside || parts[0] === basename(this.aside.root))
      throw new Refusal('invalid', `the path ${JSON.stringify(path)} leaves the site`);
    return join(this.aside.root, path);
  }
}
