// Both comparisons against docs/scoring.md, written out the slow and obvious way.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunkings } from '../../../test/support/chunks.js';
import { compareIcpcOutput, compareOutput, DEFAULT_SCORING } from './index.js';

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;
const WORD = String.raw`[A-Za-z\P{ASCII}]+`;
const TOKEN = new RegExp(`(${WORD})|(${NUMBER})|(?:(?!${NUMBER}|${WORD})\\S)+`, 'gu');

const folded = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

const linesOf = (text) =>
  text
    .split('\n')
    .filter((line) => !line.startsWith('!!') && line.trim() !== '')
    .map((line) => [...line.matchAll(TOKEN)]);

function matches([output, , isNumber], [test, , wantsNumber], { absolute, relative }) {
  if (!isNumber || !wantsNumber) return folded(output) === folded(test);
  if (!/[.e]/i.test(output + test)) return BigInt(output) === BigInt(test);
  const [x, y] = [Number(output), Number(test)];
  const gap = Math.abs(x - y);
  return x === y || gap <= absolute || gap / Math.max(Math.abs(x), Math.abs(y)) <= relative;
}

function epmScore(output, test, tolerances) {
  const [given, wanted] = [linesOf(output), linesOf(test)];
  const isRight = (tokens, line) =>
    tokens.length === wanted[line]?.length &&
    tokens.every((token, at) => matches(token, wanted[line][at], tolerances));
  if (!given.every(isRight)) return 'Incorrect Output';
  if (given.length === wanted.length) return 'Completely Correct';
  return output === '' ? 'No Output' : 'Incomplete Output';
}

function icpcAccepts(output, answer, { caseSensitive, spaceSensitive, absolute, relative }) {
  const [given, wanted] = [output, answer].map(
    (text) => text.match(spaceSensitive ? /\s+|\S+/g : /\S+/g) ?? [],
  );
  const isNumber = (token) => new RegExp(`^${NUMBER}$`).test(token) && Number.isFinite(+token);
  const isRight = (token, at) => {
    const other = wanted[at];
    if (absolute === null || !isNumber(other))
      return caseSensitive ? token === other : folded(token) === folded(other);
    const most = Math.max(absolute, relative * Math.abs(other));
    return isNumber(token) && Math.abs(token - other) <= most;
  };
  return given.length === wanted.length && given.every(isRight);
}

/** Pieces of one family often match, so that neither verdict is rare. */
const FAMILIES = [
  ['7', '+7', '007', '7.', '7.0', '.7e1', '70E-1', '7.01', '7.4', '-7'],
  ['0', '-0', '0.0', '1e-3', '1e999'],
  ['9007199254740992', '9007199254740993', '9007199254740992.0'],
  ['yes', 'YES', 'e', 'E', 'é', 'É'],
  ['-', '+', '.', '=', '!', '!!'],
  [' ', '\t', '  ', ' \r', ''],
  [' ', ' '],
  ['\n', '\r\n', ' \n\n', '\n!! 7\n'],
];
const pieces = fc.constantFrom(...FAMILIES).chain((family) => {
  const member = fc.constantFrom(...family);
  return fc.oneof(
    fc.tuple(member, member),
    member.map((text) => [text, text]),
  );
});
const files = fc
  .tuple(fc.array(pieces, { maxLength: 8 }), fc.constantFrom('', '', '', '\n7'))
  .map(([pairs, more]) =>
    [0, 1].map((side) => pairs.map((pair) => pair[side]).join('') + more.repeat(side)),
  );
const tolerances = fc.record({
  absolute: fc.constantFrom(0, 0.02),
  relative: fc.constantFrom(0, 0.055),
});

it("scores as the manual's rules for lines and tokens say", async () => {
  const scores = new Set();
  const property = fc.asyncProperty(files, tolerances, chunkings, async (texts, within, cut) => {
    const sources = texts.map((text) => cut(Buffer.from(text)));
    const { score } = await compareOutput(...sources, { ...DEFAULT_SCORING, ...within });
    expect(score).toBe(epmScore(...texts, within));
    scores.add(score);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(scores.size).toBe(4);
});

it("accepts what the manual's rules for ICPC tokens accept", async () => {
  const flags = fc.record({ caseSensitive: fc.boolean(), spaceSensitive: fc.boolean() });
  const numbers = fc.option(tolerances, { nil: { absolute: null, relative: null } });
  const verdicts = new Set();
  const property = fc.asyncProperty(files, flags, numbers, async (texts, chosen, within) => {
    const options = { ...chosen, ...within };
    const { score } = await compareIcpcOutput(...texts.map((text) => [Buffer.from(text)]), options);
    const accepts = icpcAccepts(...texts, options);
    expect(score === 'Completely Correct').toBe(accepts);
    verdicts.add(accepts);
  });
  await fc.assert(property, { seed: 2, numRuns: 1000 });
  expect(verdicts.size).toBe(2);
});
