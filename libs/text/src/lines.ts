import iconv from 'iconv-lite';
import { evidentEncoding } from './encodings.js';

const SNIFF_BYTES = 1024;
const [LF, CR, CTRL_Z] = [0x0a, 0x0d, 0x1a];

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

/**
 * Ends every line with LF. CR CR LF is what a Windows program makes of CR LF in text mode. A
 * pattern's replacement would take some 30 bytes of heap for each line.
 */
export function withLineFeeds(bytes: Buffer): Buffer {
  if (!bytes.includes(CR)) return bytes;
  const fed = Buffer.alloc(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte !== CR) fed[size++] = byte;
    else if (bytes[bytes[at + 1] === CR ? at + 2 : at + 1] !== LF) fed[size++] = LF;
  }
  return fed.subarray(0, size);
}

/** A chunk may end within a line end, or with the Ctrl-Z by which DOS tools end a file. */
function undecidedBytes(chunk: Buffer): number {
  if (chunk.at(-1) === CR) return chunk.at(-2) === CR ? 2 : 1;
  return chunk.at(-1) === CTRL_Z ? 1 : 0;
}

/** Streams a text file of any size as a Unix editor would have saved it: LF after every line. */
export async function* normaliseLines(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  let last = LF;
  for await (const next of toUtf8(source)) {
    const chunk = held.length > 0 ? Buffer.concat([held, next]) : next;
    const end = chunk.length - undecidedBytes(chunk);
    held = chunk.subarray(end);
    const lines = withLineFeeds(chunk.subarray(0, end));
    last = lines.at(-1) ?? last;
    yield lines;
  }
  if (held[0] === CR) yield withLineFeeds(held);
  else if (last !== LF) yield Buffer.of(LF);
}
