import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { hasCode, messageOf, Refusal } from '#libs/errors';
import { MAX_SOURCE_BYTES, readSource } from '#libs/judge';
import { complain } from './terminal/output.js';

/** Reads a solution. One that a site would refuse is reported, and its refusal returned. */
export async function readSourceFile(path: string): Promise<Buffer | Refusal> {
  try {
    // One byte past the limit at most, so that a huge file is refused as quickly as any.
    const content = await buffer(createReadStream(path, { end: MAX_SOURCE_BYTES }));
    readSource(path, content);
    return content;
  } catch (error) {
    const reason = hasCode(error, 'ENOENT') ? 'there is no such file' : messageOf(error);
    const refusal =
      error instanceof Refusal
        ? error
        : new Refusal('not-found', `Cannot read ${path}: ${reason}.`);
    complain(refusal.message);
    return refusal;
  }
}
