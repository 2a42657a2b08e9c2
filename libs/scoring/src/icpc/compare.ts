import { type ByteSource, type ByteWindow, LOOKAHEAD, withWindows } from '../byte-window.js';
import * as characters from '../characters.js';
import type { Comparison } from '../comparison.js';
import type { Places } from '../findings.js';
import { commonLength } from '../identical.js';
import { Cursor, END_OF_FILE, isSpace } from './cursor.js';
import type { IcpcOptions } from './options.js';
import { longFault, shortFault, type TokenFault } from './tokens.js';

const { byteAt, NEWLINE } = characters;

type Fault =
  | TokenFault
  | 'Unequal White Space'
  | 'Missing Newline at End of Output'
  | 'Extra Newline at End of Output'
  | 'Output Ends Too Soon'
  | 'Superfluous Output';

/** The ICPC default comparison, as far as the first difference. It streams as `compareOutput` does. */
export function compareIcpcOutput(
  outputSource: ByteSource,
  testSource: ByteSource,
  options: IcpcOptions,
): Promise<Comparison> {
  return withWindows(outputSource, testSource, async (outputWindow, testWindow) => {
    const [output, test] = [new Cursor(outputWindow), new Cursor(testWindow)];
    const locate = (): Places => ({ output: output.place(), test: test.place() });
    while (true) {
      await Promise.all([output.fill(), test.fill()]);
      const stop = matchWindows(output, test, options);
      if (stop === 'done') {
        return { score: 'Completely Correct', errors: [], firstDifference: null };
      }
      if (stop === 'low') continue;
      const places = locate();
      const kind = stop === 'long-token' ? await longFault(output, test, options) : stop;
      if (!kind) continue;
      const difference = { kind, count: 1, ...places };
      return { score: scoreOf(kind, output), errors: [difference], firstDifference: difference };
    }
  });
}

function scoreOf(fault: Fault, output: Cursor): Comparison['score'] {
  if (fault !== 'Output Ends Too Soon') return 'Incorrect Output';
  return output.isEmpty ? 'No Output' : 'Incomplete Output';
}

/** Pairs tokens without awaiting or allocating, and stops before the pair that it cannot pass. */
function matchWindows(
  output: Cursor,
  test: Cursor,
  options: IcpcOptions,
): Fault | 'done' | 'low' | 'long-token' {
  const [a, b] = [output.window, test.window];
  for (let isFirst = true; ; isFirst = false) {
    if (options.spaceSensitive) {
      const stop = matchSpace(output, test);
      if (stop) return stop;
    } else if (!output.skipSpace() || !test.skipSpace()) return 'low';
    if (test.next === END_OF_FILE) {
      return output.next === END_OF_FILE ? 'done' : 'Superfluous Output';
    }
    if (output.next === END_OF_FILE) return 'Output Ends Too Soon';
    if (isFirst && leapOverIdentical(output, test)) continue;

    const common = commonStart(a, b);
    const outputEnd = output.tokenEnd(a.position + common);
    const testEnd = test.tokenEnd(b.position + common);
    const longest = Math.max(outputEnd - a.position, testEnd - b.position);
    if (longest >= LOOKAHEAD) return 'long-token';
    const fault = longest > common && shortFault(output, outputEnd, test, testEnd, options);
    if (fault) return fault;
    a.position = outputEnd;
    b.position = testEnd;
  }
}

/** Most outputs equal their answer byte for byte. A leap ends at white space. */
function leapOverIdentical(output: Cursor, test: Cursor): boolean {
  const { bytes, position } = test.window;
  let length = commonLength(output.window, test.window) - 1;
  while (length > 0 && !isSpace(byteAt(bytes, position + length))) length--;
  if (length <= 0) return false;
  output.leap(length);
  test.leap(length);
  return true;
}

/** How many bytes the two tokens share before they differ or end. */
function commonStart(a: ByteWindow, b: ByteWindow): number {
  const { bytes: first, position: i } = a;
  const { bytes: second, position: j } = b;
  let length = 0;
  for (let byte; !isSpace((byte = byteAt(first, i + length))); length++) {
    if (byte !== second[j + length]) break;
  }
  return length;
}

function matchSpace(output: Cursor, test: Cursor): Fault | 'low' | null {
  while (output.window.ready && test.window.ready) {
    const given = output.next;
    const expected = test.next;
    if (!isSpace(given) && !isSpace(expected)) return null;
    if (given === END_OF_FILE) {
      const lacksNewline = expected === NEWLINE && output.window.addedNewline;
      return lacksNewline ? 'Missing Newline at End of Output' : 'Output Ends Too Soon';
    }
    if (expected === END_OF_FILE) {
      const addsNewline = given === NEWLINE && test.window.addedNewline;
      return addsNewline ? 'Extra Newline at End of Output' : 'Superfluous Output';
    }
    if (given !== expected) return 'Unequal White Space';
    output.step();
    test.step();
  }
  return 'low';
}
