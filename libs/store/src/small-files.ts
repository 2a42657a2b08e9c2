import { LRUCache } from 'lru-cache';
import { sha256 } from '#libs/names';

const MOST_FILE_BYTES = 2 ** 20;
const MOST_BYTES = 64 * 2 ** 20;
/** What an entry costs besides its content. */
const ENTRY_BYTES = 512;

/** The small tests that a process has read lately, by their hash. A class all needs the same ones. */
const contents = new LRUCache<string, Buffer>({
  maxSize: MOST_BYTES,
  sizeCalculation: ({ length }) => length + ENTRY_BYTES,
});

export async function* throughMemory(
  file: { sha256: string; bytes: number } | undefined,
  disk: { read(): Promise<Buffer>; stream(): AsyncIterable<Buffer> },
): AsyncGenerator<Buffer> {
  if (!file || file.bytes > MOST_FILE_BYTES) yield* disk.stream();
  else yield contents.get(file.sha256) ?? remembered(file.sha256, await disk.read());
}

/** A damaged file must not stand in for another problem's sound copy. */
function remembered(hash: string, content: Buffer): Buffer {
  if (sha256(content) === hash) contents.set(hash, content);
  return content;
}
