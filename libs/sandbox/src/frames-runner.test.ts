// The runner's side of the protocol. No request here starts a command, so it needs no isolation.
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { chunkings } from '../../../test/support/chunks.js';
import { directoryOf } from '../../../test/support/environment.js';
import { decodeFrames, encodeFrame, MAX_PAYLOAD_BYTES, RUNNER_HEADER_BYTES } from './frames.js';
import { connectProcess } from './host/process-connection.js';
import { hostRunner } from './host/runner-binary.js';

let runner, box;
beforeAll(async () => {
  [runner, box] = await Promise.all([hostRunner(process.env), directoryOf()]);
});

/** The first files that a new runner sends back, and its complaint if it exits before them. */
async function converse(chunks, count = 1) {
  const connection = connectProcess(runner, ['none', box, '0', '0']);
  const frames = decodeFrames(connection.replies, RUNNER_HEADER_BYTES);
  await frames.next();
  for (const chunk of chunks) {
    connection.requests.write(chunk);
    await setImmediate();
  }
  const files = [''];
  for await (const { type, payload } of frames) {
    if (String.fromCharCode(type) === 'K') files.push('');
    else files[files.length - 1] += payload.toString('hex');
    if (files.length > count) break;
  }
  await connection.close();
  return { files: files.slice(0, -1), complaint: connection.lastWords().trim() };
}

const put = (name, pieces) => [
  encodeFrame('P', name),
  ...pieces.map((piece) => encodeFrame('D', piece)),
  encodeFrame('E'),
];
const oversized = Buffer.from(encodeFrame('D'));
oversized.writeUInt32BE(MAX_PAYLOAD_BYTES + 1, 1);

const upload = fc.tuple(
  fc.constantFrom('a', 'ab', 'b'),
  fc.array(fc.uint8Array(), { maxLength: 3 }),
);

it('gives back the last file of each name, however the requests are cut', async () => {
  const property = fc.asyncProperty(
    fc.array(upload, { minLength: 1 }),
    chunkings,
    async (uploads, cut) => {
      const stored = new Map(uploads);
      const requests = [
        ...uploads.flatMap(([name, pieces]) => put(name, pieces)),
        ...[...stored.keys()].map((name) => encodeFrame('G', name)),
      ];
      expect(await converse(cut(Buffer.concat(requests)), stored.size)).toEqual({
        files: [...stored.values()].map((pieces) => Buffer.concat(pieces).toString('hex')),
        complaint: '',
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

it('names a request that it cannot follow, and follows none after it', async () => {
  const unknown = fc
    .tuple(fc.constantFrom(...'DEKOp\0\x7f'), fc.uint8Array())
    .map(([type, payload]) => [[encodeFrame(type, payload)], 'unknown request']);
  const faulty = fc.constantFrom(
    [[oversized], 'a frame is too large'],
    [[encodeFrame('P', 'c')], 'a file was cut short'],
    [[encodeFrame('G', 'c')], 'no such stored file'],
    [[encodeFrame('I', 'a')], 'a condition is malformed'],
  );
  const property = fc.asyncProperty(
    upload,
    fc.oneof(unknown, faulty),
    chunkings,
    async ([name, pieces], [frames, complaint], cut) => {
      const requests = [...put(name, pieces), ...frames, encodeFrame('G', name)];
      expect(await converse(cut(Buffer.concat(requests)))).toEqual({ files: [], complaint });
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 25 });
});

it('takes a frame of the largest size', async () => {
  const content = Buffer.alloc(MAX_PAYLOAD_BYTES, 'frame');
  const { files } = await converse([...put('a', [content]), encodeFrame('G', 'a')]);
  expect(Buffer.from(files[0], 'hex').equals(content)).toBe(true);
});
