import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Refusal } from '#libs/errors';
import { formatTime } from '#libs/names';
import { formatList, parseDescription, parseList, refText } from './list-file.js';

const read = (text) => parseList(Buffer.from(text), 'x.list');

const name = fc.constantFrom('a', 'A', 'b-2', 'c_d', 'x'.repeat(64));
const time = fc
  .date({ min: new Date(1e12), max: new Date(4e12), noInvalidDate: true })
  .map((date) => formatTime(date));
const lines = fc.uniqueArray(fc.record({ time, project: fc.option(name), name }), {
  selector: refText,
  maxLength: 4,
});
const PIECES = ['2026-09-01T09:00:00Z', '2026-13-01T', '-', 'a', 'é', ' ', '\t', '\n', '\n\n'];
const text = fc.string({ unit: fc.constantFrom(...PIECES, '2026-09-01T09:00:00Z - a\n') });

it('reads back any list that it wrote, whatever its description looks like', () => {
  const property = fc.property(
    lines,
    text,
    fc.constantFrom('\n', ' \r\n'),
    (entries, typed, end) => {
      const description = parseDescription(typed);
      const list = read(formatList({ lines: entries, description }).replaceAll('\n', end));
      expect(list.lines).toEqual(entries);
      // Markdown shows \- as a dash.
      expect(list.description.replace('\\-', '-')).toBe(description);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('refuses any other text with a line, or reads it as a list that saving leaves alone', () => {
  const outcomes = new Set();
  const property = fc.property(text, (written) => {
    let saved;
    try {
      saved = formatList(read(written));
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal);
      expect(error.message).toMatch(/x\.list:[1-9]/);
    }
    if (saved) expect(formatList(read(saved))).toBe(saved);
    outcomes.add(saved === undefined);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
  expect(outcomes.size).toBe(2);
});
