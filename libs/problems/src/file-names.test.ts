import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isSafeName, rightName } from './file-names.js';
import { splitArguments } from './makefile.js';

it.each([
  ['sum.cc', 'sum.cc'],
  ['00-000-sum.in', '00-000-sum.in'],
  ['Main.java', 'sum.java'],
  ['Sum.CPP', 'sum.cc'],
  ['sum (2).py', 'sum.py'],
  ['generate_sum.lisp', 'generate-sum.lsp'],
  ['sum_fast.c', 'fast-sum.c'],
  ['checksum.c', 'checksum-sum.c'],
  ['C:\\tests\\1.ans', '1-sum.ftest'],
  ['Größe 2.v1.IN', 'Gro-e-2-v1-sum.in'],
  ['statement.tex', 'sum.tex'],
  ['anything.optn', 'sum.optn'],
])('offers for %j the name %j', (typed, right) => {
  expect(rightName(typed, 'sum')).toBe(right);
});

it('offers only safe names, which need no further change', () => {
  const property = fc.property(
    fc.string({ unit: 'binary' }),
    fc.string({ maxLength: 200 }),
    fc.constantFrom('c', 'IN', 'tex'),
    (odd, plain, extension) => {
      const name = rightName(`${odd}${plain}.${extension}`, 'a-b');
      expect([isSafeName(name), rightName(name, 'a-b')]).toEqual([true, name]);
      expect(name).toMatch(/(^|-)a-b\.\w+$/);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 500 });
});

it('splits arguments at spaces outside quotes, and expands nothing', () => {
  expect(splitArguments(` a "b c"d '"' "" $HOME *`)).toEqual(['a', 'b cd', '"', '', '$HOME', '*']);
  expect(() => splitArguments('"open')).toThrow(/never closed/);
  expect(() => splitArguments('a\0b')).toThrow(/one line/);
});
