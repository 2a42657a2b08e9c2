import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { Refusal } from '#libs/errors';
import { evidentEncoding, guessCodePage } from './encodings.js';
import { withLineFeeds } from './lines.js';

export interface DecodedText {
  /** With LF line ends and no byte-order mark. */
  text: string;
  /** The code page assumed, where the file gave no certain sign of its encoding. */
  guessed: string | null;
}

function isBinary(text: string): boolean {
  // eslint-disable-next-line no-control-regex
  const control = /[\x01-\x08\x0e-\x1a\x1c-\x1f]/g;
  let allowed = Math.max(2, text.length / 50);
  while (control.test(text)) if (--allowed < 0) return true;
  return text.includes('\0');
}

/** Reads a small text file however an editor saved it. `declared` is an encoding that it names. */
export function decodeText(content: Uint8Array, fileName: string, declared?: string): DecodedText {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const known =
    evidentEncoding(bytes) ??
    (isUtf8(bytes) ? 'utf-8' : undefined) ??
    (declared && !/^utf/i.test(declared) && iconv.encodingExists(declared) ? declared : undefined);
  const encoding = known ?? guessCodePage(bytes);
  // DOS editors end a file with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  const decoded = iconv.decode(bytes, encoding).replace(/\x1a$/, '');
  if (isBinary(decoded)) {
    throw new Refusal('invalid', `${fileName} is a binary file, not text.`);
  }
  if (decoded.startsWith('{\\rtf')) {
    throw new Refusal('invalid', `${fileName} was saved as rich text. Save it as plain text.`);
  }
  const text = decoded.includes('\r') ? withLineFeeds(Buffer.from(decoded)).toString() : decoded;
  return { text, guessed: known ? null : encoding };
}
