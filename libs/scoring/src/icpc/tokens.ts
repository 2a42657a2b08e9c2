// What is wrong with a pair of tokens. As in the reference validator, which holds them as C
// strings, nothing after a NUL in a token is compared.

import * as characters from '../characters.js';
import { type Cursor, isSpace } from './cursor.js';
import { numberIn, NumberReader } from './number.js';
import type { IcpcOptions } from './options.js';

const { byteAt } = characters;

export type TokenFault = 'Unequal Tokens' | 'Unequal Numbers' | 'Token is Not a Number';

/** The byte as it is compared: 0 once the token has ended. */
function letterOf(byte: number, { caseSensitive }: IcpcOptions): number {
  if (isSpace(byte)) return 0;
  return !caseSensitive && byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte;
}

const hasTolerance = ({ absolute, relative }: IcpcOptions): boolean =>
  absolute !== null || relative !== null;

function numberFault(given: number, expected: number, options: IcpcOptions): TokenFault | null {
  if (Number.isNaN(given)) return 'Token is Not a Number';
  const { absolute, relative } = options;
  const error = Math.abs(given - expected);
  if (absolute !== null && error <= absolute) return null;
  return relative !== null && error <= relative * Math.abs(expected) ? null : 'Unequal Numbers';
}

/** For tokens that lie whole in their windows, up to the two ends. */
export function shortFault(
  { window: output }: Cursor,
  outputEnd: number,
  { window: test }: Cursor,
  testEnd: number,
  options: IcpcOptions,
): TokenFault | null {
  const expected = hasTolerance(options) ? numberIn(test.bytes, test.position, testEnd) : NaN;
  if (!Number.isNaN(expected)) {
    return numberFault(numberIn(output.bytes, output.position, outputEnd), expected, options);
  }
  for (let i = output.position, j = test.position; ; i++, j++) {
    const letter = letterOf(byteAt(output.bytes, i), options);
    if (letter !== letterOf(byteAt(test.bytes, j), options)) return 'Unequal Tokens';
    if (letter === 0) return null;
  }
}

/** For tokens of any length, both of which it passes. */
export async function longFault(
  output: Cursor,
  test: Cursor,
  options: IcpcOptions,
): Promise<TokenFault | null> {
  const [given, expected] = [new NumberReader(), new NumberReader()];
  const pass = ({ window }: Cursor, reader: NumberReader, end: number): void => {
    if (hasTolerance(options)) reader.add(window.bytes, window.position, end);
    window.position = end;
  };

  let isSame: boolean | undefined;
  while (isSame === undefined) {
    await Promise.all([output.fill(), test.fill()]);
    const [a, b] = [output.window, test.window];
    const most = Math.min(a.end - a.position, b.end - b.position);
    let length = 0;
    for (; length < most; length++) {
      const letter = letterOf(byteAt(a.bytes, a.position + length), options);
      const matches = letter === letterOf(byteAt(b.bytes, b.position + length), options);
      if (matches && letter !== 0) continue;
      isSame = matches;
      break;
    }
    pass(output, given, a.position + length);
    pass(test, expected, b.position + length);
  }
  for (const [cursor, reader] of [
    [output, given],
    [test, expected],
  ] as const) {
    do {
      await cursor.fill();
      pass(cursor, reader, cursor.tokenEnd());
    } while (cursor.window.position === cursor.window.end);
  }

  if (!Number.isNaN(expected.value)) return numberFault(given.value, expected.value, options);
  return isSame ? null : 'Unequal Tokens';
}
