import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBoth, directoryOf, startPool } from './support/environment.js';
import { judge } from './support/epm.js';
import { cSum } from './support/problems.js';

const SHELL = {
  role: 'solution',
  argv: ['sh'],
  descriptors: { 0: { kind: 'read', file: 'script' }, 1: { kind: 'write', file: 'out' } },
  returns: 'out',
  limits: {
    cpuMs: 5000,
    wallMs: 30_000,
    memoryBytes: 2 ** 27,
    outputBytes: 2 ** 20,
    processes: 64,
  },
};

const NAMES = [0, 1, 2, 3, 4, 5].map((test) => `01-00${test}-sum`);

/** Test N adds N and 10. `long` is too large to be sent ahead. */
function sums(long) {
  const files = NAMES.flatMap((name, test) => {
    const lines = test === long ? 30_000 : 1;
    return [
      [`${name}.in`, `${test} 10\n`.repeat(lines)],
      [`${name}.ftest`, `${test + 10}\n`.repeat(lines)],
    ];
  });
  return directoryOf(Object.fromEntries(files), 'sum');
}

await describeInBoth('tests that are sent ahead', (kind) => {
  let pool;
  beforeAll(async () => {
    pool = await startPool(kind);
  });
  afterAll(() => pool.close());

  /** Each script is to print "right". Returns the outputs, with null for one that was skipped. */
  const outputsOf = (...scripts) =>
    pool.use(async (sandbox) => {
      for (const [index, script] of scripts.entries()) {
        const expected = index === 0 ? undefined : { bytes: 6, crc: crc32('right\n') };
        await sandbox.sendAhead(SHELL, { file: 'script', content: Buffer.from(script) }, expected);
      }
      const outputs = [];
      while (outputs.length < scripts.length)
        outputs.push((await sandbox.takeAhead()) && (await text(sandbox.get('out'))));
      return outputs;
    });

  it.each([
    ['echo right', ['right\n', 'right\n', 'last\n']],
    ['echo wrong', ['wrong\n', null, null]],
    ['echo right; echo', ['right\n\n', null, null]],
    ['echo right; exit 1', ['right\n', null, null]],
    ['echo right; kill -9 $$', ['right\n', null, null]],
  ])('run only after a right output: %s', async (first, outputs) => {
    expect(await outputsOf(first, 'echo right', 'echo last')).toEqual(outputs);
  });

  it('cannot be read by the test before them', async () => {
    const search = `cat; grep -rs 'SEC''RET' . /box /tmp /proc/[0-9]*/environ /proc/[0-9]*/cmdline
      for fd in /proc/[0-9]*/fd/*; do timeout 0.1 grep -sh 'SEC''RET' $fd; done; echo searched`;
    const [found] = await outputsOf(`{ ${search}; } | grep -v 'SEC..RET'`, 'echo SECRET');
    expect(found).toBe('searched\n');
  });

  it.each([undefined, 2])('leave each verdict at its own test (long: %s)', async (long) => {
    const results = await judge(kind, await sums(long), {
      'right.c': cSum(),
      'spaced.c': cSum({ each: 'if (a == 1) putchar(32);' }),
      'spaced-wrong.c': cSum({ each: 'if (a == 1) putchar(32); if (a == 4) a++;' }),
      'wrong-then-endless.c': cSum({ each: 'while (a == 4); if (a == 3) a++;' }),
      'crashes.c': cSum({ each: 'if (a == 5) { puts("15"); return 3; }' }),
      'wrong-at-once.c': cSum({ each: 'a++;' }),
    });
    const outcomes = Object.values(results).map(({ verdict, tests }) => [verdict, tests.length]);
    expect(outcomes).toEqual([
      ['AC', 6],
      ['AC', 6],
      ['WA', 5],
      ['WA', 4],
      ['RTE', 6],
      ['WA', 1],
    ]);
    expect(results['spaced.c'].tests.map(({ name }) => name)).toEqual(NAMES);
  });
});
