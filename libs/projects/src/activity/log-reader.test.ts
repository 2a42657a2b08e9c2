import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseFilter } from './filter.js';
import { parseLogLine } from './log-line.js';
import { readPage } from './log-reader.js';

const TIME = '2026-03-01T10:00:00+01:00';

function logOf(text) {
  const bytes = Buffer.from(text);
  const log = { size: bytes.length, bytesRead: 0 };
  log.read = async (start, end) => ((log.bytesRead += end - start), bytes.subarray(start, end));
  return log;
}

it('reads both forms of time, and no torn line', () => {
  expect(parseLogLine('2020-07-13T05:33:55EDT ada push demos sum\r\n')).toMatchObject({
    account: 'ada',
    type: 'push',
    project: 'demos',
    name: 'sum',
    data: [],
  });
  expect(parseLogLine(`${TIME} ada pu\0\0\0${TIME} bob pull p q`).account).toBe('bob');
  for (const torn of [
    '',
    `${TIME} ada push p`,
    `${TIME} ada push p su\x18`,
    `${TIME} ada push p q ver${TIME} bob pull exam secret`,
    `${TIME} ../x push p q`,
  ])
    expect(parseLogLine(torn), torn).toBeNull();
});

it('filters with or, and, and not', () => {
  const lines = [
    'ada submit p sum - 0.1 Completely Correct',
    'bob submit p sum - 1.0 CPU Time Limit (1.000 sec) Exceeded',
    'ada push q tree',
  ];
  const found = (filter) =>
    lines.flatMap((text, index) =>
      parseFilter(filter)(parseLogLine(`${TIME} ${text}`)) ? index : [],
    );
  expect(found(' ')).toEqual([0, 1, 2]);
  expect(found('bob push')).toEqual([1, 2]);
  expect(found('ADA & submit')).toEqual([0]);
  expect(found('submit&-AC tree@q')).toEqual([1, 2]);
  expect(found('-ada&2026-03-01&sec')).toEqual([1]);
  expect(found('su .* constructor')).toEqual([]);
  for (const bad of ['ada&', '- ada', 'a&&b'])
    expect(() => parseFilter(bad)).toThrow(/lacks a word/);
});

it('gives every whole line once, however pages and chunks fall', async () => {
  const padding = fc.oneof(fc.nat(50), fc.nat(30_000), fc.constant(140_000));
  await fc.assert(
    fc.asyncProperty(
      fc.array(padding, { maxLength: 30 }),
      fc.integer({ min: 1, max: 9 }),
      async (paddings, length) => {
        const lines = paddings.map(
          (size, index) => `${TIME} ada push p q ${index} ${'é'.repeat(size)}\n`,
        );
        const log = logOf(`${lines.join('')}${TIME} ada push p unfinished`);
        const found = [];
        for (let end = Infinity; end !== null;) {
          const page = await readPage(log, { end, length, budgetBytes: 100_000 }, async (line) =>
            Number(line.data[0]),
          );
          found.unshift(...page.picked.reverse());
          end = page.older;
        }
        expect(found).toEqual(paddings.flatMap((size, index) => (size > 30_000 ? [] : index)));
      },
    ),
    { numRuns: 40 },
  );
});

it('reads a bounded part of a large log', async () => {
  const log = logOf(`${TIME} ada push p q\n`.repeat(100_000));
  const { older } = await readPage(
    log,
    { end: Infinity, length: 50, budgetBytes: 200_000 },
    async () => null,
  );
  expect(log.bytesRead).toBeLessThan(300_000);
  expect(older).toBeGreaterThan(log.size - 300_000);
});
