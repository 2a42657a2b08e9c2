import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseFilter } from './filter.js';
import { parseLogLine } from './log-line.js';

/** Lines, each with those of the words below that it has. */
const LINES = [
  ['ada submit p sum - 0.1 Completely Correct', 'ada submit sum sum@p ac'],
  ['bob submit p sum2 - 1.0 CPU Time Limit (1.000 sec) Exceeded', 'bob submit tle sec'],
  ['ada re-push q sum version 2', 'ada re-push sum'],
].map(([text, words]) => ({
  line: parseLogLine(`2026-03-01T10:00:00+01:00 ${text}`),
  words: ['2026-03-01', ...words.split(' ')],
}));
const WORDS = [...new Set(LINES.flatMap(({ words }) => words)), 'push', 'ad'];

it('finds the lines for which some term holds in all its words', () => {
  const factor = fc.record({
    word: fc.constantFrom(...WORDS),
    not: fc.boolean(),
    loud: fc.boolean(),
  });
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const spell = ({ word, not, loud }) => (not ? '-' : '') + (loud ? word.toUpperCase() : word);
  const ands = fc.constantFrom('&', ' & ', '& ');
  const property = fc.property(some(some(factor)), ands, (terms, and) => {
    const finds = parseFilter(terms.map((term) => term.map(spell).join(and)).join('  '));
    for (const { line, words } of LINES) {
      const holds = ({ word, not }) => words.includes(word) !== not;
      expect(finds(line)).toBe(terms.some((term) => term.every(holds)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('refuses exactly the filters in which & or - lacks its word', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'aa&- ') }), (text) => {
    if (/(^|&) *&|& *$|(^|[ &])-($|[ &])/.test(text))
      expect(() => parseFilter(text)).toThrow(expect.objectContaining({ kind: 'invalid' }));
    else expect(parseFilter(text)(LINES[0].line)).toBeTypeOf('boolean');
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
