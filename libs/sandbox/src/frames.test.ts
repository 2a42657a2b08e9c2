import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunkings } from '../../../test/support/chunks.js';
import { decodeFrames, encodeFrame, MAX_PAYLOAD_BYTES, RUNNER_HEADER_BYTES } from './frames.js';
import { encodeGroup } from './protocol.js';

async function decodeAll(chunks) {
  const frames = [];
  for await (const { type, payload } of decodeFrames(chunks, RUNNER_HEADER_BYTES)) {
    frames.push([String.fromCharCode(type), new Uint8Array(payload)]);
  }
  return frames;
}

it('decodes what was encoded, however the stream is cut', async () => {
  const frames = fc.array(fc.tuple(fc.constantFrom('D', 'K', 'O'), fc.uint8Array()));
  const property = fc.asyncProperty(frames, chunkings, async (sent, cut) => {
    const stream = Buffer.concat(sent.map(([type, payload]) => encodeFrame(type, payload)));
    expect(await decodeAll(cut(stream))).toEqual(sent);
  });
  await fc.assert(property, { seed: 1 });
});

it('gives only the whole frames of a stream that breaks off', async () => {
  const payloads = fc.array(fc.uint8Array(), { minLength: 1 });
  const property = fc.asyncProperty(payloads, fc.nat(), chunkings, async (sent, lost, cut) => {
    const frames = sent.map((payload) => encodeFrame('D', payload));
    const stream = Buffer.concat(frames).subarray(0, -1 - (lost % frames.at(-1).length));
    expect(await decodeAll(cut(stream))).toEqual(sent.slice(0, -1).map((bytes) => ['D', bytes]));
  });
  await fc.assert(property, { seed: 2 });
});

it('takes very many small frames in one chunk', async () => {
  const stream = Buffer.concat(Array(50_000).fill(encodeFrame('K')));
  expect(await decodeAll([stream])).toHaveLength(50_000);
});

it('refuses a frame one byte past the limit, from its header alone', async () => {
  const frame = encodeFrame('D', Buffer.alloc(MAX_PAYLOAD_BYTES));
  expect(await decodeAll([frame])).toHaveLength(1);
  frame.writeUInt32BE(MAX_PAYLOAD_BYTES + 1, 1);
  await expect(decodeAll([frame.subarray(0, RUNNER_HEADER_BYTES)])).rejects.toThrow(
    /frame of \d+ bytes/,
  );
  expect(() => encodeFrame('D', Buffer.alloc(MAX_PAYLOAD_BYTES + 1))).toThrow(/too large/);
});

it('refuses a command that could forge entries or leave its directory', () => {
  const command = { role: 'solution', argv: ['x'], limits: {} };
  expect(() => encodeGroup([{ ...command, argv: ['x\0\0limit'] }])).toThrow(/NUL/);
  for (const path of ['../x', '/x', 'a/../../x']) {
    expect(() => encodeGroup([{ ...command, inputs: [{ file: 'f', path }] }])).toThrow(/inside/);
  }
});
