import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readNumber, Token } from './token.js';

function convert(text: string): number {
  const token = new Token();
  readNumber(token, Buffer.from(`${text}\n`));
  return token.value;
}

it.each([
  '-0.0',
  '9007199254740991',
  '9007199254740993',
  '9007199254740993.00000000000000000000001',
  '1e23',
  '8.41e21',
  '2.2250738585072011e-308',
  '2.4703282292062327e-324',
  '2.4703282292062328e-324',
  '1.7976931348623158e308',
  '1.7976931348623159e308',
  '0e999',
  `1e${'9'.repeat(400)}`,
  `1e-${'9'.repeat(400)}`,
  `${'9'.repeat(400)}e-390`,
])('rounds hard case %# as Number does', (text) => {
  expect(convert(text)).toBe(Number(text));
});

it('rounds any decimal as Number does', () => {
  const digits = fc.stringMatching(/^[0-9]{1,22}$/, { size: 'max' });
  fc.assert(
    fc.property(digits, digits, fc.integer({ min: -340, max: 320 }), (whole, part, exponent) => {
      for (const text of [
        `${whole}.${part}`,
        `-${whole}e${exponent}`,
        `${whole}.${part}E${exponent}`,
      ]) {
        expect(convert(text)).toBe(Number(text));
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});

it('rounds correctly at and beside the midpoint of two doubles', () => {
  const significand = fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n - 1n });
  fc.assert(
    fc.property(significand, fc.bigInt({ min: 0n, max: 60n }), (bits, places) => {
      const midpoint = (2n * bits + 1n) * 5n ** places;
      for (const digits of [midpoint - 1n, midpoint, midpoint + 1n]) {
        const text = `${digits}e-${places}`;
        expect(convert(text)).toBe(Number(text));
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
});
