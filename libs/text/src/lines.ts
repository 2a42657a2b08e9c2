import iconv from 'iconv-lite';
import { evidentEncoding } from './encodings.js';

const SNIFF_BYTES = 1024;

/** Yields UTF-8, or the bytes as they are where they show no Unicode encoding. */
async function* toUtf8(source: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  let start = Buffer.alloc(0);
  let decoder: ReturnType<typeof iconv.getDecoder> | null | undefined;
  // A chunk may end between the two halves of a UTF-16 character.
  let half = '';
  const convert = (chunk: Buffer): Buffer => {
    if (!decoder) return chunk;
    const text = half + decoder.write(chunk);
    half = /[\ud800-\udbff]/.exec(text.slice(-1))?.[0] ?? '';
    return Buffer.from(text.slice(0, text.length - half.length));
  };
  const begin = (): Buffer => {
    const encoding = evidentEncoding(start);
    decoder = encoding && encoding !== 'utf-8' ? iconv.getDecoder(encoding) : null;
    return convert(encoding === 'utf-8' ? start.subarray(3) : start);
  };

  for await (const chunk of source) {
    if (decoder !== undefined) yield convert(chunk);
    else if ((start = Buffer.concat([start, chunk])).length >= SNIFF_BYTES) yield begin();
  }
  if (decoder === undefined) yield begin();
  yield Buffer.from(half + (decoder?.end() ?? ''));
}

/** Streams a text file of any size as a Unix editor would have saved it: LF after every line. */
export async function* normaliseLines(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<Buffer> {
  let last = '\n';
  for await (const chunk of toUtf8(source)) {
    if (chunk.length === 0) continue;
    const fresh = last === '\r' && chunk[0] === 0x0a ? chunk.subarray(1) : chunk;
    last = chunk.toString('latin1', chunk.length - 1);
    yield fresh.includes('\r')
      ? Buffer.from(fresh.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1')
      : fresh;
  }
  if (last !== '\n' && last !== '\r') yield Buffer.from('\n');
}
