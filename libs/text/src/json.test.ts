import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { parseJson } from './json.js';

const read = (text) => parseJson(Buffer.from(text), 'a.json', z.unknown());

const strings = fc.string({ unit: fc.constantFrom(...'a/,]}"\\\n \u00a0'), maxLength: 6 });
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    strings,
    fc.integer(),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(strings, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

it('reads the same value through comments, last commas and pasted spaces', () => {
  const comments = fc.constantFrom('', ' // "', '// a, ]', '\n// \\');
  const property = fc.property(values, comments, fc.boolean(), (value, comment, hasLastCommas) => {
    const lines = JSON.stringify(value, null, '\u00a0').split('\n');
    const isLastItem = (index) => /^\s*[\]}]/.test(lines[index + 1] ?? '');
    const edited = lines.map(
      (line, index) => line + (hasLastCommas && isLastItem(index) ? ',' : '') + comment,
    );
    expect(read(edited.join('\r\n'))).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('refuses a long string that never ends, with its line', () => {
  expect(() => read(`// a\n["${'\\"'.repeat(2 ** 19)}`)).toThrow(/line 2: Unterminated string/);
});
