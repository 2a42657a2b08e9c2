import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Header, Pax } from 'tar';

export interface PackedFile {
  path: string;
  bytes: number;
  content: () => AsyncIterable<Buffer> | Iterable<Buffer>;
}

const BLOCK = 512;

export function textFile(path: string, text: string): PackedFile {
  return { path, bytes: Buffer.byteLength(text), content: () => [Buffer.from(text)] };
}

async function* blocksOf(files: PackedFile[]): AsyncGenerator<Buffer> {
  const mtime = new Date();
  for (const { path, bytes, content } of files) {
    // Versions keep no modes, and other judges want a validator's scripts executable.
    const mode = /\/(build|run)$/.test(path) ? 0o755 : 0o644;
    const block = Buffer.alloc(BLOCK);
    const needsPax = new Header({ path, mode, mtime, size: bytes, type: 'File' }).encode(block);
    if (needsPax) yield new Pax({ path }).encode();
    yield block;
    yield* content();
    yield Buffer.alloc((BLOCK - (bytes % BLOCK)) % BLOCK);
  }
  yield Buffer.alloc(2 * BLOCK);
}

/** A .tgz, made as it is read. */
export async function* pack(files: PackedFile[]): AsyncGenerator<Buffer> {
  const blocks = Readable.from(blocksOf(files), { objectMode: false });
  // A fault of either stream reaches whoever reads the last.
  yield* pipeline(blocks, createGzip(), () => undefined) as AsyncIterable<Buffer>;
}
