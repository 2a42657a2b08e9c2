import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseRunFile } from './run-file.js';

const TESTS = ['00-a', '01-a', '01-é-a', 'two words', 'x.in-a'];
const FILES = new Set([...TESTS.flatMap((test) => [`${test}.in`, `${test}.ftest`]), 'bare.in']);

const entry = fc
  .tuple(
    fc.constantFrom(...TESTS),
    fc.constantFrom('', ' ', '\t', './', '.\\', '\u00a0'),
    fc.constantFrom('', '  ', '// 01-a.in', ' // a // b'),
  )
  .map(([test, before, after]) => ({ test, text: `${before}${test}.in${after}` }));
const filler = fc.constantFrom('', ' \t', '// gone.in', ' //').map((text) => ({ text }));
const lines = fc.array(fc.oneof(entry, filler));
const saving = fc.tuple(fc.constantFrom('\n', '\r\n', '\r'), fc.constantFrom('utf8', 'utf16le'));

function read(rows, [end, encoding]) {
  const content = Buffer.from(`\ufeff${rows.map(({ text }) => text).join(end)}`, encoding);
  return parseRunFile(content, 'a.run', FILES);
}

it('gives each listed test once, in order, however the list is written', () => {
  const property = fc.property(lines, saving, (rows, saved) => {
    const listed = rows.flatMap(({ test }) => test ?? []);
    expect(read(rows, saved)).toEqual(listed.filter((test, at) => listed.indexOf(test) === at));
  });
  fc.assert(property, { seed: 1 });
});

it('refuses the first line that names no whole test, by its number', () => {
  const wrong = fc
    .constantFrom('00-a', '00-a.ftest', 'gone.in', 'bare.in', '../00-a.in', '00-a.in 01-a.in')
    .map((text) => ({ text }));
  const property = fc.property(lines, wrong, lines, saving, (before, row, after, saved) => {
    expect(() => read([...before, row, ...after, row], saved)).toThrow(
      expect.objectContaining({
        kind: 'invalid',
        message: expect.stringContaining(`a.run, line ${before.length + 1}: `),
      }),
    );
  });
  fc.assert(property, { seed: 2 });
});
