import { expect, it } from 'vitest';
import { parseYaml } from './yaml.js';

const read = (text) => parseYaml(text, 'core');

it('follows aliases and merges, and names a key that is given twice', () => {
  expect(read('a: &a {x: 1}\nb: {<<: *a, y: 2, y: 3}')).toEqual({
    value: { a: { x: 1 }, b: { x: 1, y: 3 } },
    repeatedKeys: ['y'],
  });
});

it('takes no-break spaces for spaces, except within a value', () => {
  const pasted = 'limits:\n__memory:_512\nname: A_B\nall:\n-_[a,_b]'.replaceAll('_', '\u00a0');
  expect(read(pasted).value).toEqual({
    limits: { memory: 512 },
    name: 'A\u00a0B',
    all: [['a', 'b']],
  });
});

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const aliases = (count) => `a: &a []\nb: [${'*a,'.repeat(count)}]`;
const tower = Array.from(
  { length: 12 },
  (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`,
);

it('reads a file at its limits', () => {
  expect(JSON.stringify(read(nested(50)).value)).toBe(nested(50));
  expect(read(aliases(500)).value.b).toHaveLength(500);
});

it.each([
  ['deep lists', nested(51), /over 50 levels/],
  ['lists that would fill the stack', '- '.repeat(30_000), /over 50 levels/],
  ['many aliases', aliases(501), /over 500 aliases/],
  ['aliases of aliases of nothing', `a0: &a0 []\n${tower.join('\n')}`, /aliases stand for over/],
  ['an alias of itself', 'a: &a [*a]', /aliases stand for over/],
  ['a tab', 'a:\n\tb: 1', /^line 2: Tabs/],
  ['two documents', 'a: 1\n---\nb: 1', /^line 2: --- begins a second/],
])('refuses %s', (_, text, cause) => {
  expect(() => read(text)).toThrow(cause);
});
