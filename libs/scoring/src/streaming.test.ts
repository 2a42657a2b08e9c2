import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareOutput, DEFAULT_SCORING, type ScoringOptions } from './index.js';

const STRICT: ScoringOptions = {
  ...DEFAULT_SCORING,
  ...{
    blank: true,
    case: true,
    column: true,
    places: true,
    integer: true,
    zeros: true,
    sign: true,
  },
  limit: 99,
};

/** Reuses one buffer, as a source may. */
function* inChunks(text: string, size: number): Generator<Uint8Array> {
  const bytes = Buffer.from(text);
  const chunk = Buffer.alloc(size);
  for (let i = 0; i < bytes.length; i += size) yield chunk.subarray(0, bytes.copy(chunk, 0, i));
}

function* repeated(head: string, unit: string, megabytes: number, tail: string) {
  yield Buffer.from(head);
  const chunk = Buffer.from(unit.repeat(1e6 / unit.length));
  for (let n = 0; n < megabytes; n++) yield chunk;
  yield Buffer.from(tail);
}

async function kindsOf(output: string, test: string, options = DEFAULT_SCORING) {
  const { errors } = await compareOutput([Buffer.from(output)], [Buffer.from(test)], options);
  return errors.map(({ kind }) => kind);
}

describe('any text', () => {
  const atom = fc.constantFrom(
    ...'0 7 . - + e E a é € !! ? \x01'.split(' '),
    ' ',
    '\t',
    '\r',
    '\n',
    '\n!!',
    '12 ',
    'a\n',
  );
  const run = fc
    .tuple(atom, fc.constantFrom(1, 1, 1, 2, 200, 511, 513, 2500))
    .map(([text, n]) => text.repeat(n));
  const edit = fc.oneof(
    { arbitrary: run.map((text) => [text, text]), weight: 5 },
    fc.tuple(run, run),
  );
  const pair = fc
    .array(edit, { maxLength: 25, size: 'max' })
    .map((edits) => [0, 1].map((side) => edits.map((texts) => texts[side]).join('')));

  it('compares the same however it is cut into chunks', async () => {
    const size = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 3000 }));
    await fc.assert(
      fc.asyncProperty(pair, size, size, async ([output, test], outputSize, testSize) => {
        expect(
          await compareOutput(inChunks(output, outputSize), inChunks(test, testSize), STRICT),
        ).toEqual(await compareOutput([Buffer.from(output)], [Buffer.from(test)], STRICT));
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it('has the same errors when the test has CRLF line ends', async () => {
    const tally = async (output: string, test: string) => {
      const { score, errors } = await compareOutput(
        [Buffer.from(output)],
        [Buffer.from(test)],
        STRICT,
      );
      return [score, errors.map(({ kind, count, output }) => [kind, count, output])];
    };
    await fc.assert(
      fc.asyncProperty(pair, async ([output, test]) => {
        expect(await tally(output, test.replaceAll('\n', '\r\n'))).toEqual(
          await tally(output, test),
        );
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe('a token longer than the window', () => {
  const zeros = '0'.repeat(300_000);
  const letters = 'a'.repeat(300_000);
  const dashes = '-'.repeat(300_000);

  // prettier-ignore
  it.each([
    ['equals a short integer after its zeros', `-${zeros}12 x`, '-12 x', []],
    ['equals an integer that starts elsewhere', `+${zeros}1${zeros}`, `1${zeros}`, []],
    ['differs in one middle digit', `1${zeros}1${zeros}`, `1${zeros}2${zeros}`, ['Unequal Integers']],
    ['differs in length', `1${zeros}0`, `1${zeros}`, ['Unequal Integers']],
    ['differs in sign', `-1${zeros}`, `1${zeros}`, ['Unequal Integers']],
    ['is scaled by its exponent', `25${zeros}e-300001 .${zeros}25E+300001`, '2.5 2.5', []],
    ['has a long exponent', `1e${zeros}2 1e-1${zeros} -1e1${zeros}`, '100 0 -1e999', []],
    ['rounds a tie to even', `9007199254740993.${zeros}`, '9007199254740992', []],
    ['rounds up for its last digit', `9007199254740993.${zeros}1`, '9007199254740994', []],
    ['is a different float', `1.5${zeros}`, '1.25', ['Unequal Numbers']],
    ['ignores case', `A${letters}`, `${letters}A`, []],
    ['differs in its last letter', `A${letters}b`, `a${letters}c`, ['Unequal Words']],
    ['leaves a number its sign and point', `${dashes}-.5`, `${dashes} -0.5`, []],
    ['is a different separator', `${dashes}+`, `${dashes}-`, ['Unequal Separators']],
    ['is of another kind', `${letters} 1`, `${zeros} 1`, ['Token is Not a Number']],
    ['is extra', `1 ${letters}\n2`, '1\n2', ['Extra Tokens at End of Line']],
  ])('%s', async (_, output, test, kinds) => {
    expect(await kindsOf(output, test)).toEqual(kinds);
  });

  it('has its format checked', async () => {
    expect(await kindsOf(`A${letters} +${zeros}1 1.${zeros}`, `a${letters} 1 1`, STRICT)).toEqual([
      'Word Letter Cases do Not Match',
      'Token End Columns are Not Equal',
      'Integer has High Order Zeros',
      'Integer has Sign',
      'Number is Not an Integer',
      'Number has Wrong Number of Decimal Places',
    ]);
  });

  it('is placed at its start when it ends in a control character', async () => {
    const output = [Buffer.from(`1 ${dashes}\0`)];
    expect(await compareOutput(output, [Buffer.from(`1 ${dashes}?`)], STRICT)).toMatchObject({
      score: 'Format Error',
      firstDifference: { output: { column: 3, token: `${'-'.repeat(60)}...` } },
    });
  });
});

describe.each([
  ['line', '', '1.5 ', '1', '2', 'Unequal Integers'],
  ['word', '', 'a', 'b', 'c', 'Unequal Words'],
  ['separator', '', '*', '/', '%', 'Unequal Separators'],
  ['integer', '', '7', '1', '2', 'Unequal Integers'],
  ['float', '.', '3', 'e1', 'e2', 'Unequal Numbers'],
  ['comment', '!!', 'x', '\n1', '\n2', 'Unequal Integers'],
  ['gap', '', ' ', '1', '2', 'Unequal Integers'],
])('a huge %s', (_, head, unit, outputTail, testTail, kind) => {
  it('is compared in bounded memory while timers run', async () => {
    const used = () => process.memoryUsage().arrayBuffers;
    const before = used();
    let growth = 0;
    let ticks = 0;
    const timer = setInterval(() => {
      growth = Math.max(growth, used() - before);
      ticks++;
    }, 1);
    const { errors } = await compareOutput(
      repeated(head, unit, 16, outputTail),
      repeated(head, unit, 16, testTail),
      DEFAULT_SCORING,
    ).finally(() => clearInterval(timer));

    expect(errors).toMatchObject([{ kind, count: 1 }]);
    expect(ticks).toBeGreaterThan(0);
    expect(growth).toBeLessThan(8e6);
  });
});

it('lets a timer run while a source yields only empty chunks', async () => {
  let fired = false;
  setTimeout(() => (fired = true), 1);
  function* waiting() {
    for (let n = 0; n < 1e7 && !fired; n++) yield new Uint8Array(0);
  }
  await compareOutput(waiting(), [], DEFAULT_SCORING);
  expect(fired).toBe(true);
});

describe('the sources', () => {
  const endless = () => Readable.from(repeated('', '1\n', Infinity, ''));
  const broken = () =>
    new Readable({
      read() {
        this.destroy(new Error('disk fault'));
      },
    });

  it('are closed when the result is known early', async () => {
    const [output, test] = [endless(), endless()];
    await compareOutput(output, [], DEFAULT_SCORING);
    await compareOutput([], test, DEFAULT_SCORING);
    expect([output.destroyed, test.destroyed]).toEqual([true, true]);
  });

  it('are closed when the other fails', async () => {
    const [output, test] = [endless(), endless()];
    await expect(compareOutput(output, broken(), DEFAULT_SCORING)).rejects.toThrow('disk fault');
    await expect(compareOutput(broken(), test, DEFAULT_SCORING)).rejects.toThrow('disk fault');
    expect([output.destroyed, test.destroyed]).toEqual([true, true]);
  });
});
