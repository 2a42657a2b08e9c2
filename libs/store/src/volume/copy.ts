/*
 * Reads a live data directory, for a backup. The calls are synchronous: a site is mostly small
 * files, which they read several times as fast, and the process has nothing else to do.
 */
import {
  type BigIntStats,
  closeSync,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { hasCode } from '#libs/errors';
import { isLeftOut, isSequence, jobOf, stagesOf } from './copy-order.js';

interface Attributes {
  /** From the data directory. */
  path: string;
  mode: number;
  modifiedAt: Date;
}

export type CopyStep =
  | ({ type: 'directory' } & Attributes)
  /** Its content has exactly that many bytes, and is to be read before the next step is asked for. */
  | ({ type: 'file'; bytes: number; content: Iterable<Buffer> } & Attributes)
  | ({ type: 'link'; target: string } & Attributes)
  /** What was given for this path is torn, since it went away meanwhile. It may be given again. */
  | { type: 'withdrawal'; path: string }
  | { type: 'omission'; path: string; reason: string };

const CHUNK_BYTES = 2 ** 20;
const LINKS_REMEMBERED = 50_000;
const MAX_TRIES = 5;

function unlessGone<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'ESTALE')) return null;
    throw error;
  }
}

const placeOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

function attributesOf(path: string, { mode, mtime }: BigIntStats): Attributes {
  return { path, mode: Number(mode) & 0o777, modifiedAt: mtime };
}

export class LiveCopy {
  private readonly linked = new LRUCache<string, string>({ max: LINKS_REMEMBERED });
  /** Jobs and failures are looked for more than once, and are few. */
  private readonly taken = new Set<string>();
  private readonly ancestors = new Set<string>();

  constructor(private readonly root: string) {}

  *steps(): Generator<CopyStep> {
    this.ancestors.add(placeOf(statSync(this.root, { bigint: true })));
    yield* this.contents('');
    // A Judge Error copied since the first look has its failure record by now.
    yield* this.contents('failures');
  }

  private *entry(path: string): Generator<CopyStep> {
    if (isLeftOut(path) || this.taken.has(path)) return;
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const status = this.status(path);
      if (!status || !(status.isFile() || status.isDirectory())) {
        const reason = status ? 'it is neither a file nor a directory' : this.whyUnseen(path);
        if (reason) yield { type: 'omission', path, reason };
        return;
      }
      if (yield* status.isFile() ? this.file(path) : this.directory(path, status)) return;
      // No later link may lead into what is withdrawn.
      this.linked.clear();
      yield { type: 'withdrawal', path };
    }
    throw new Error(`${join(this.root, path)} is replaced each time that it is read`);
  }

  /** False where the directory was removed or replaced meanwhile. */
  private *directory(path: string, status: BigIntStats): Generator<CopyStep, boolean> {
    const place = placeOf(status);
    if (this.ancestors.has(place)) {
      yield { type: 'omission', path, reason: 'it is a link to a directory that holds it' };
      return true;
    }
    // Where the job is gone by now, the listing that follows has its result.
    const job = jobOf(path);
    if (job) yield* this.entry(job);
    yield { type: 'directory', ...attributesOf(path, status) };
    this.ancestors.add(place);
    yield* this.contents(path);
    this.ancestors.delete(place);
    const after = this.status(path);
    return after !== null && placeOf(after) === place;
  }

  private *contents(directory: string): Generator<CopyStep> {
    const seen = new Set<string>();
    for (const takes of stagesOf(directory)) {
      const names = this.namesIn(directory);
      for (const name of names.filter((name) => takes(name) && !seen.has(name)).sort()) {
        seen.add(name);
        yield* this.entry(join(directory, name));
      }
    }
  }

  /** A listing may miss an entry that is added meanwhile and yet have the next. A second has all that the first had reached. */
  private namesIn(directory: string): string[] {
    const list = (): string[] => unlessGone(() => readdirSync(join(this.root, directory))) ?? [];
    if (!isSequence(directory)) return list();
    const reached = list().reduce((most, name) => Math.max(most, Number(name) || 0), 0);
    return list().filter((name) => (Number(name) || 0) <= reached);
  }

  /** As long as it is when opened. False where it was cut shorter while it was read. */
  private *file(path: string): Generator<CopyStep, boolean> {
    const descriptor = unlessGone(() => openSync(join(this.root, path), 'r'));
    if (descriptor === null) return true;
    try {
      const status = unlessGone(() => fstatSync(descriptor, { bigint: true }));
      if (!status) return false;
      const attributes = attributesOf(path, status);
      // With its size and time, since a new file may be given a removed one's inode.
      const identity = `${placeOf(status)}:${status.size}:${status.mtimeNs}`;
      const target = this.linked.get(identity);
      if (target) yield { type: 'link', target, ...attributes };
      else if (!(yield* fileSteps(descriptor, Number(status.size), attributes))) return false;
      else if (status.nlink > 1) this.linked.set(identity, path);
      if (/^(jobs|failures)\//.test(path)) this.taken.add(path);
      return true;
    } finally {
      closeSync(descriptor);
    }
  }

  /** Follows a symbolic link, as the site does. */
  private status(path: string): BigIntStats | null {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    return unlessGone(() => statSync(join(this.root, path), options)) ?? null;
  }

  /** Null for what has simply been removed. */
  private whyUnseen(path: string): string | null {
    if (path.includes('\ufffd')) return 'its name is not UTF-8';
    const status = unlessGone(() => lstatSync(join(this.root, path), { throwIfNoEntry: false }));
    return status?.isSymbolicLink() ? 'it is a link that leads nowhere' : null;
  }
}

function* fileSteps(
  descriptor: number,
  bytes: number,
  attributes: Attributes,
): Generator<CopyStep, boolean> {
  if (bytes <= CHUNK_BYTES) {
    const whole = unlessGone(() => readFileSync(descriptor));
    if (whole) yield { type: 'file', bytes: whole.length, content: [whole], ...attributes };
    return whole !== null;
  }
  let isWhole = true;
  function* chunks(): Generator<Buffer> {
    for (let left = bytes; left > 0;) {
      const chunk = Buffer.alloc(Math.min(left, CHUNK_BYTES));
      const read = isWhole && unlessGone(() => readSync(descriptor, chunk));
      // The size has been announced, so what is missing is filled with zeros.
      if (!read) isWhole = false;
      left -= read || chunk.length;
      yield read ? chunk.subarray(0, read) : chunk;
    }
  }
  yield { type: 'file', bytes, content: chunks(), ...attributes };
  return isWhole;
}
