import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import type { LogKey } from '#libs/store';

/*
 * A page's byte offset travels encrypted. In the clear it would tell how long the lines between two
 * pages are, and a reader who chose offsets could find each hidden line.
 */

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const OFFSET_BYTES = 6;
const TAG_BYTES = 16;

function keyOf(secret: string, log: LogKey): Buffer {
  return createHmac('sha256', secret)
    .update(JSON.stringify(['log-cursor', log]))
    .digest();
}

export function sealOffset(secret: string, log: LogKey, offset: number): string {
  const nonce = randomBytes(NONCE_BYTES);
  const plain = Buffer.alloc(OFFSET_BYTES);
  plain.writeUIntBE(offset, 0, OFFSET_BYTES);
  const cipher = createCipheriv(CIPHER, keyOf(secret, log), nonce);
  const parts = [nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()];
  return Buffer.concat(parts).toString('base64url');
}

/** Null for a cursor that was not made for this log. */
export function unsealOffset(secret: string, log: LogKey, cursor: string): number | null {
  const bytes = Buffer.from(cursor, 'base64url');
  if (bytes.length !== NONCE_BYTES + OFFSET_BYTES + TAG_BYTES) return null;
  const decipher = createDecipheriv(CIPHER, keyOf(secret, log), bytes.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
  const plain = decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES));
  try {
    decipher.final();
  } catch {
    return null;
  }
  return plain.readUIntBE(0, OFFSET_BYTES);
}
