import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunkings } from '../../../test/support/chunks.js';
import { stripComments } from './strip-comments.js';

it('drops exactly the lines that start with !!, however the stream is cut', async () => {
  const inputs = fc.string({ unit: fc.constantFrom('!', '!!', '\n', 'a', ' '), maxLength: 40 });
  const property = fc.asyncProperty(inputs, chunkings, async (input, cut) => {
    const kept = input.split(/(?<=\n)/).filter((line) => !line.startsWith('!!'));
    expect(await text(stripComments(cut(Buffer.from(input))))).toBe(kept.join(''));
  });
  await fc.assert(property, { seed: 2, numRuns: 1000 });
});
