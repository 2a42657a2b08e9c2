import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compareOutput, parseScoringArguments } from './index.js';

const DATA = new URL('../../../../shared/data/', import.meta.url);

it('agrees with every recorded case on the score and the errors in order', async ({ skip }) => {
  skip(!existsSync(DATA), 'there is no ../shared/data beside the repository');
  const lines = readFileSync(new URL('scoring-cases.jsonl', DATA), 'utf8').trim().split('\n');
  expect(lines.length).toBeGreaterThanOrEqual(1200);

  for (const line of lines) {
    const { options: words, output, test, score, errors } = JSON.parse(line);
    const { options } = parseScoringArguments([...words, '-limit', '99']);
    const found = await compareOutput([Buffer.from(output)], [Buffer.from(test)], options);
    expect([found.score, found.errors.map(({ kind }) => kind)], line).toEqual([score, errors]);
  }
});
