import { StreamableFile } from '@nestjs/common';
import { Readable } from 'node:stream';
import type { Response } from 'express';

/** Users' files leave only as attachments, which no browser runs as a page of this site. */
export function download(
  response: Response,
  fileName: string,
  content: Buffer | AsyncIterable<Buffer>,
): StreamableFile {
  response.attachment(fileName).set('Content-Security-Policy', "default-src 'none'; sandbox");
  return new StreamableFile(Readable.from(content));
}
