import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { beforeAll, expect, it } from 'vitest';
import { describeInBoth, hasShared, NO_SHARED, ROOT, SHARED } from './support/environment.js';
import { epm, jsonLines, judge } from './support/epm.js';
import { cSum, JAVA_SUM, PYTHON_SUM, sumProblem } from './support/problems.js';

const LISP_SUM =
  '(loop for a = (read *standard-input* nil) while a do (format t "~d~%" (+ a (read))))\n';
const javaFirst = (code) => `public class Main { ${JAVA_SUM.replace('{', `{ ${code}`)} }`;

/** File name, source, verdict, and what else the result must hold. */
const CASES = [
  ['sparse-table.c', await readFile(join(ROOT, 'test/data/ordinary/sparse-table.c')), 'AC'],
  ['my solution (2).c', cSum(), 'AC'],
  ['-o $(reboot).c', cSum(), 'AC'],
  ['CAPITALS.C', cSum(), 'AC'],
  [
    'unix-style.C',
    '#include <iostream>\nint main() { long a, b; while (std::cin >> a >> b) std::cout << a + b << "\\n"; }',
    'AC',
  ],
  [
    'reopens.c',
    cSum({
      first:
        'if (!freopen("/dev/stdin", "r", stdin) || !freopen("/dev/stdout", "w", stdout) || !freopen("/dev/stderr", "w", stderr)) return 1;',
    }),
    'AC',
  ],
  [
    'chatty.c',
    cSum({
      first:
        'static char block[1 << 16]; for (int i = 0; i < 320; i++) fwrite(block, 1, sizeof block, stderr);',
    }),
    'AC',
  ],
  // The second byte of the comment's last character is a backslash.
  ['shift-jis.c', iconv.encode(cSum({ first: '// 入力の表' }), 'shift_jis'), 'AC'],
  ['no-mark.c', iconv.encode(cSum(), 'utf-16be'), 'AC'],
  ['classic-mac.py', PYTHON_SUM.replaceAll('\n', '\r'), 'AC'],
  [
    'declared.py',
    iconv.encode(`# coding: koi8-r\nassert ord("я") == 0x44f\n${PYTHON_SUM}`, 'koi8-r'),
    'AC',
  ],
  ['random.py', `import random\nrandom.seed(1)\n${PYTHON_SUM}exit()\n`, 'AC'],
  [
    'Misnamed.java',
    `/* public class Decoy */ package a.b;\nclass Helper { String s = "public class X {"; }\npublic final class Größe { ${JAVA_SUM} }`,
    'AC',
  ],
  ['Inner.java', `class Other { static class Nested { long big = 1L << 40; ${JAVA_SUM} } }`, 'AC'],
  ['OneArray.java', javaFirst('byte[] most = new byte[250 << 20]; most[5] = 1;'), 'AC'],
  [
    'script.LISP',
    `#!/usr/bin/sbcl --script\n(defun plus (form) form) ; (\n(defmacro same (form) (plus form))\n(same ${LISP_SUM})\n#| ) |#`,
    'AC',
  ],
  ['tmpfile.c', cSum({ first: 'if (fputs("x", tmpfile()) < 0) return 1;' }), 'AC'],
  [
    'ThreadThrows.java',
    javaFirst('new Thread(() -> { throw new Error(); }).start(); if (args != null) return;'),
    'RTE',
    { score: 'Uncaught Exception in a Thread' },
  ],
  [
    'thread-memory.py',
    'import threading\nthreading.Thread(target=lambda: bytearray(1 << 50)).start()',
    'MLE',
  ],
  [
    'idle-thread-throws.py',
    `import threading\nthreading.Thread(target=lambda: 1 / 0).start()\n${PYTHON_SUM}`,
    'AC',
  ],
  [
    'vast.c',
    'volatile char d[1L << 44];\nint main(void) { for (long i = 0; ; i += 4096) d[i] = 1; }',
    'MLE',
  ],
  [
    'surplus.lsp',
    '(print 1)\n(print 2))',
    'CE',
    { message: expect.stringContaining('surplus.lsp:2:') },
  ],
  ['abort.c', cSum({ first: 'abort();' }), 'RTE', { score: 'Terminated by Abort' }],
  [
    'divide.c',
    cSum({ first: 'raise(SIGFPE);' }),
    'RTE',
    { score: 'Terminated by Floating Point Exception' },
  ],
  [
    'suicide.c',
    cSum({ first: 'raise(SIGKILL);' }),
    'RTE',
    { score: 'Terminated by Signal SIGKILL' },
  ],
  [
    'ExitThree.java',
    javaFirst('System.exit(3);'),
    'RTE',
    { score: 'Command Failed with Exit Code 3' },
  ],
  ['error.lsp', `(error "no")\n${LISP_SUM}`, 'RTE'],
  [
    'stopped.c',
    cSum({ first: 'raise(SIGSTOP);' }),
    'TLE',
    { score: 'Wall Time Limit (3.000 sec) Exceeded' },
  ],
  ['spin.lsp', '(loop)', 'TLE', { score: 'CPU Time Limit (2.000 sec) Exceeded' }],
  [
    'endless-recursion.c',
    'int down(volatile int n) { volatile int x = down(n + 1); return x; }\nint main(void) { return down(0); }',
    'MLE',
  ],
  [
    'impossible.cc',
    '#include <vector>\nint main(int n, char **) { return std::vector<char>((1ULL << 50) + n)[n]; }',
    'MLE',
  ],
  ['impossible.py', 'x = bytearray(1 << 50)', 'MLE', { score: 'Memory Limit (256 mb) Exceeded' }],
  ['impossible.lsp', '(print (length (make-array (expt 2 32))))', 'MLE'],
  [
    'InThread.java',
    javaFirst(
      'Thread t = new Thread(() -> System.err.print(new long[1 << 28])); t.start(); t.join();',
    ),
    'MLE',
  ],
  [
    'flood.py',
    'while True: print("1" * 1000)',
    'OLE',
    { score: 'Output File Size Limit (8192 kb) Exceeded' },
  ],
  [
    'NoMain.java',
    'public class NoMain { void main() {} }',
    'CE',
    { message: expect.stringContaining('public static void main') },
  ],
  [
    'Typo.java',
    'public class Sum {\n int x\n}',
    'CE',
    { message: expect.stringContaining("Sum.java:2: error: ';' expected"), tests: [] },
  ],
  [
    'unclosed.lsp',
    '(print 1)\n; a comment\n(print (+ 1 2)\n',
    'CE',
    { message: expect.stringContaining('unclosed.lsp:3:') },
  ],
  [
    'endless-include.c',
    '#include "/dev/zero"\n',
    'CE',
    { message: expect.stringMatching(/Limit .* Exceeded/) },
  ],
];

await describeInBoth('verdicts', (sandbox) => {
  let results;
  beforeAll(async () => {
    results = await judge(sandbox, await sumProblem(), Object.fromEntries(CASES));
  }, 300_000);

  for (const [name, , verdict, more] of CASES) {
    it(`${name} is ${verdict}`, () => {
      expect(results[name]).toMatchObject({ verdict, sandbox, ...more });
    });
  }

  it('gives each shared solution its expected verdict', { timeout: 300_000 }, async ({ skip }) => {
    skip(!hasShared, NO_SHARED);
    const data = join(SHARED, 'verdicts');
    const rows = (await readFile(join(data, 'expected.tsv'), 'utf8')).trim().split('\n').slice(1);
    const expected = rows.map((row) => row.split('\t').slice(0, 2));
    const args = [
      'judge',
      '--json',
      '--sandbox',
      sandbox,
      join(data, 'sum'),
      ...expected.map(([name]) => name),
    ];
    const judged = jsonLines((await epm(args, { cwd: join(data, 'solutions') })).stdout);

    expect(judged.map(({ solution, verdict }) => [solution, verdict])).toEqual(expected);
    const of = (name) => judged.find(({ solution }) => solution === name);
    expect(of('overflow.c').firstFailed).toBe('01-000-sum');
    expect(of('warning.c').message).toContain('unfinished');
    expect(of('syntax.cc').message).toContain('syntax.cc:2');
    expect(of('huge-binary.c').message).toContain('Output File Size Limit');
  });
});
