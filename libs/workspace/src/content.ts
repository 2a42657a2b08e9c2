import { createHash } from 'node:crypto';

export type Content<Chunk = Uint8Array> = AsyncIterable<Chunk> | Iterable<Chunk>;

/** Shows `look` each chunk on its way, with the bytes so far. It may throw to stop them. */
export async function* watched<Chunk extends Uint8Array>(
  content: Content<Chunk>,
  look: (chunk: Chunk, bytes: number) => void,
): AsyncGenerator<Chunk> {
  let bytes = 0;
  for await (const chunk of content) {
    look(chunk, (bytes += chunk.length));
    yield chunk;
  }
}

export async function hashOf(content: Content): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}
