export interface Frame {
  type: number;
  payload: Buffer;
}

export const RUNNER_HEADER_BYTES = 5;
export const MAX_PAYLOAD_BYTES = 2 ** 20;

export function encodeFrame(type: string, payload: Uint8Array | string = ''): Buffer {
  const bytes = typeof payload === 'string' ? Buffer.from(payload) : payload;
  if (bytes.length > MAX_PAYLOAD_BYTES) throw new Error('A request to the runner is too large');
  const header = Buffer.alloc(RUNNER_HEADER_BYTES, type);
  header.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([header, bytes]);
}

/**
 * Splits a stream whose headers start with a type byte and end with a 32-bit size, as the runner's
 * and Docker's both do. It reads only as fast as frames are taken.
 */
export async function* decodeFrames(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
  headerBytes: number,
): AsyncGenerator<Frame, void> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of source) {
    pending = pending.length > 0 ? Buffer.concat([pending, chunk]) : chunk;
    while (pending.length >= headerBytes) {
      const size = pending.readUInt32BE(headerBytes - 4);
      if (size > MAX_PAYLOAD_BYTES) throw new Error(`The sandbox sent a frame of ${size} bytes`);
      const end = headerBytes + size;
      if (pending.length < end) break;
      yield { type: pending.readUInt8(0), payload: pending.subarray(headerBytes, end) };
      pending = pending.subarray(end);
    }
  }
}
