import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32, createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import yauzl from 'yauzl';
import { MAX_UNPACKED_BYTES, tooManyBytes } from './budget.js';

export interface Entry {
  /** As the archive spells it. */
  name: string;
  kind: 'file' | 'directory' | 'link' | 'hard link' | 'special';
  /** As declared. No more than this is ever delivered. */
  bytes: number;
  target: string;
}

/** Each entry, and after a file, if asked for, the pieces of its content. */
export type EntryReader = (path: string, withContent: boolean) => AsyncGenerator<Entry | Buffer>;

const MAX_TARGET_BYTES = 4096;
const UNIX_KINDS: Record<number, Entry['kind']> = {
  0: 'file',
  0o100000: 'file',
  0o040000: 'directory',
  0o120000: 'link',
};
const TAR_KINDS: Record<string, Entry['kind']> = {
  File: 'file',
  OldFile: 'file',
  ContiguousFile: 'file',
  Directory: 'directory',
  SymbolicLink: 'link',
  Link: 'hard link',
};
/** Room for the headers and padding of as many entries as are allowed. */
const TAR_OVERHEAD_BYTES = 64 * 2 ** 20;

const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** Tells the kind of an archive by its content, since names lie. Null where it is none. */
export async function readerFor(path: string): Promise<EntryReader | null> {
  const start = await buffer(createReadStream(path, { end: 511 }));
  if (start.toString('latin1', 0, 2) === 'PK' && (start[2] ?? 0xff) < 8) return zipEntries;
  if (isGzip(start)) return (file, withContent) => tarEntries(gunzipped(file), withContent);
  if (start.toString('latin1', 257, 262) !== 'ustar') return null;
  return (file, withContent) => tarEntries(createReadStream(file), withContent);
}

function gunzipped(path: string): AsyncIterable<Buffer> {
  // A fault of either stream reaches whoever reads the last.
  return pipeline(createReadStream(path), createGunzip({ chunkSize: 2 ** 18 }), () => undefined);
}

async function* tarEntries(
  source: AsyncIterable<Buffer>,
  withContent: boolean,
): AsyncGenerator<Entry | Buffer> {
  const parsed: (Entry | Buffer | Error)[] = [];
  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  const add = (entry: ReadEntry): void => {
    const kind = TAR_KINDS[entry.type] ?? 'special';
    parsed.push({ name: entry.path, kind, bytes: entry.size, target: entry.linkpath ?? '' });
    if (withContent && kind === 'file') entry.on('data', (piece) => parsed.push(piece));
    else entry.resume();
  };
  parser.on('entry', add).on('ignoredEntry', add);
  parser.on('error', (error: Error) => parsed.push(error));
  function* take(): Generator<Entry | Buffer> {
    for (const item of parsed.splice(0)) {
      if (item instanceof Error) throw item;
      yield item;
    }
  }

  let [bytes, ended] = [0, false];
  parser.on('eof', () => (ended = true));
  for await (const chunk of source) {
    // The parser would inflate a second layer by itself, uncounted.
    if (bytes === 0 && isGzip(chunk)) throw new Error('it is compressed twice');
    bytes += chunk.length;
    if (bytes > MAX_UNPACKED_BYTES + TAR_OVERHEAD_BYTES) throw tooManyBytes('Its padding');
    // What follows the end is read only for gzip's checksum.
    if (!ended) parser.write(chunk);
    yield* take();
  }
  parser.end();
  yield* take();
  if (!ended) throw new Error('it is cut short');
}

/** Many archivers write UTF-8 without saying so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  if (isUtf8(fileNameRaw)) return fileNameRaw.toString();
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

async function* contentOf(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  const open = promisify<yauzl.Entry, AsyncIterable<Buffer>>(zip.openReadStream.bind(zip));
  let sum = 0;
  for await (const piece of await open(entry)) {
    sum = crc32(piece, sum);
    yield piece;
  }
  if (sum !== entry.crc32) throw new Error('its checksum is wrong');
}

async function* zipEntries(path: string, withContent: boolean): AsyncGenerator<Entry | Buffer> {
  const options = { lazyEntries: true, decodeStrings: false, validateEntrySizes: true };
  const zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, options);
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    const mode = (entry.externalFileAttributes >>> 16) & 0o170000;
    const kind = /[/\\]$/.test(name) ? 'directory' : (UNIX_KINDS[mode] ?? 'special');
    const bytes = entry.uncompressedSize;
    if (entry.isEncrypted()) throw new Error(`${name} is locked with a password`);
    const hasTarget = kind === 'link' && bytes <= MAX_TARGET_BYTES;
    const target = hasTarget ? (await buffer(contentOf(zip, entry))).toString() : '';
    yield { name, kind, bytes, target };
    if (withContent && kind === 'file') yield* contentOf(zip, entry);
  }
}
