import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { followProgress } from './image-api.js';

it.each([{ error: 'no space left' }, { errorDetail: { message: 'no space left' } }])(
  'throws the failure that an engine reports as %j',
  async (event) => {
    const reply = Readable.from(['{"stream":"Step 1/2"}\r\n', JSON.stringify(event)]);
    await expect(followProgress(reply)).rejects.toThrow('no space left');
  },
);
