import iconv from 'iconv-lite';
import { evidentEncoding } from './encodings.js';

/** Enough to tell UTF-16 that has no byte-order mark. */
const START_BYTES = 64;

/** Decodes a stream of UTF-8, or of what its start shows it to be. Line ends stay as they are. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoderFor = (start: Buffer): ReturnType<typeof iconv.getDecoder> =>
    iconv.getDecoder(evidentEncoding(start) ?? 'utf-8');
  let decoder;
  let held = Buffer.alloc(0);
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    if (!decoder && held.length < START_BYTES) continue;
    decoder ??= decoderFor(held);
    yield decoder.write(held);
    held = Buffer.alloc(0);
  }
  decoder ??= decoderFor(held);
  yield decoder.write(held) + (decoder.end() ?? '');
}
