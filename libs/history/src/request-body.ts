import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { hasCode, Refusal } from '#libs/errors';

/** Room for some 80,000 commit IDs, before and after decompression. */
const MAX_BODY_BYTES = 4 * 1024 * 1024;

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (!['identity', 'gzip', 'x-gzip'].includes(encoding)) {
    throw new Refusal('invalid', 'Send the request as it is, or compressed with gzip.');
  }
  const chunks: Buffer[] = [];
  let bytes = 0;
  // Destroying the request would close the connection that the refusal has to travel on.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > MAX_BODY_BYTES) break;
    chunks.push(chunk);
  }
  if (bytes > MAX_BODY_BYTES) {
    request.resume();
    throw tooLarge();
  }
  const body = Buffer.concat(chunks);
  if (encoding === 'identity') return body;
  try {
    return await promisify(gunzip)(body, { maxOutputLength: MAX_BODY_BYTES });
  } catch (error) {
    if (hasCode(error, 'ERR_BUFFER_TOO_LARGE')) throw tooLarge();
    throw new Refusal('invalid', 'The request is not valid gzip.');
  }
}

function tooLarge(): Refusal {
  return new Refusal('too-large', 'The fetch request is too large. Make a fresh clone.');
}
