import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunkings } from '../../../test/support/chunks.js';
import { decodeFrames, encodeFrame, RUNNER_HEADER_BYTES } from './frames.js';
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

it('takes very many small frames in one chunk', async () => {
  const stream = Buffer.concat(Array(50_000).fill(encodeFrame('K')));
  expect(await decodeAll([stream])).toHaveLength(50_000);
});

it('refuses a frame that claims to be huge', async () => {
  await expect(decodeAll([Buffer.from('Dffff')])).rejects.toThrow(/frame of \d+ bytes/);
});

it('refuses a command that could forge entries or leave its directory', () => {
  const command = { role: 'solution', argv: ['x'], limits: {} };
  expect(() => encodeGroup([{ ...command, argv: ['x\0\0limit'] }])).toThrow(/NUL/);
  for (const path of ['../x', '/x', 'a/../../x']) {
    expect(() => encodeGroup([{ ...command, inputs: [{ file: 'f', path }] }])).toThrow(/inside/);
  }
});
