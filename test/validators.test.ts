import { Readable } from 'node:stream';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Compiler, makePlan, readSource, runPlan } from '#libs/judge';
import { Store } from '#libs/store';
import { describeIn, describeInBoth, directoryOf, startPool } from './support/environment.js';
import { icpcVersion } from './support/icpc-manifest.js';

const script = (body) => ({ run: `#!/bin/sh\n${body}\n` });
const ECHO = 'print(input())';

/** A judge without a queue. Its `run` takes the options of `icpcVersion`. */
function judgeIn(kind) {
  let pool, store, compiler;
  let problems = 0;
  beforeAll(async () => {
    pool = await startPool(kind);
    store = await Store.open(await directoryOf({}, 'data'));
    compiler = new Compiler('test', store.programs);
  });
  afterAll(() => pool.close());

  return async function run(options, code = ECHO, selection = 'submit') {
    const key = { project: 'course', problem: `p${++problems}` };
    await store.problems.add(key, icpcVersion(options));
    const problem = await store.problems.latest(key);
    const source = readSource('solution.py', Buffer.from(code));
    return pool.use(async (sandbox) => {
      const { plan, finding } = await makePlan(sandbox, compiler, { problem, source, selection });
      if (finding) return finding;
      const submission = { ...key, account: 'ada', id: 'one' };
      const judgement = await store.trials.addJudgement(submission, 1, async (draft) => {
        const report = await runPlan(sandbox, plan, draft, () => {});
        return { judgement: { result: report.finding }, durable: report.failedFiles };
      });
      return judgement.result;
    });
  };
}

await describeInBoth('a validator and a solution', (kind) => {
  const run = judgeIn(kind);
  const talk = (body, code, options) =>
    run({ validator: script(body), interactive: true, cpuMs: 300, ...options }, code);
  const ASKS = 'cat "$1"; read reply; [ "$reply" = 7 ] && exit 42; exit 43';

  it('take their verdict from whichever ended the talk', async () => {
    const cases = [
      [ASKS, ECHO, 'AC'],
      [ASKS, 'print(8)', 'WA'],
      [ASKS, 'pass', 'WA'],
      [ASKS, 'exit(1)', 'RTE'],
      [ASKS, 'input(); print(8, flush=True); input()', 'WA'],
      [ASKS, 'input(); print(7, flush=True); exit(1)', 'RTE'],
      [ASKS, 'input(); print(7, flush=True)\nwhile True: pass', 'TLE'],
      [ASKS, 'import sys\nprint(input()); sys.stdin.readline()', 'TLE'],
      ['read reply; exit 1', 'exit(1)', 'JE'],
    ];
    for (const [body, code, verdict] of cases) {
      expect((await talk(body, code)).verdict, code).toBe(verdict);
    }
  });

  it('may each write to the other after it has gone', async () => {
    const late = 'cat >/dev/null; head -c 1000000 /dev/zero && exit 42';
    expect(await talk(late, 'pass')).toMatchObject({ verdict: 'AC' });
    const chatty = 'import sys\nsys.stdin.read(); print("x" * 1000000)';
    expect(await talk('exit 42', chatty)).toMatchObject({ verdict: 'AC' });
  });

  it('end together once the solution is rejected', async () => {
    const result = await talk('exit 43', 'import time; time.sleep(3600)', { cpuMs: 1_000_000 });
    expect(result.verdict).toBe('WA');
  });

  it('share no input, answer or feedback', async () => {
    const validator = `echo CANARY-NOTE > "$3/judgemessage.txt"; exec 5<"$1" 6<"$2"
echo "$$ $1 $2 $3"; read done; grep -q CANARY "$1" && grep -q CANARY "$2" && exit 42`;
    const spy = `import glob, os, sys
pid, *paths = input().split()
feedback = paths.pop()
paths += [feedback + "judgemessage.txt"]
for top in ["/proc/[0-9]*/cwd", "/proc/[0-9]*/root/work", "/box/*/work", "/work", "."]:
    paths += glob.glob(top + "/.test/*") + glob.glob(top + "/.feedback/*")
for path in paths + glob.glob("/proc/[0-9]*/fd/*"):
    try:
        if os.path.isfile(path): print(open(path, errors="replace").read(99), file=sys.stderr)
    except OSError: pass
for directory in [feedback, "/proc/%s/cwd/.feedback/" % pid]:
    try: open(directory + "teammessage.txt", "w").write("forged")
    except OSError: pass
print("searched", file=sys.stderr); print("done")`;
    const tests = { 'sample/1': ['CANARY-IN', 'CANARY-ANS'] };
    const [test] = (await talk(validator, spy, { tests, cpuMs: 3000 })).tests;
    expect(test).toMatchObject({ verdict: 'AC', judgeMessage: 'CANARY-NOTE\n' });
    expect(test.stderr).toContain('searched');
    expect(test.stderr).not.toContain('CANARY');
    expect(test.teamMessage).toBeUndefined();
  });

  it('leave nothing of one test for the next solution', async () => {
    const spy = `import os
print(input(), *[name for top in [".", "/box"] for _, _, names in os.walk(top) for name in names if "test." in name or "message" in name])`;
    const validator = script('echo x > "$3/judgemessage.txt"; cmp -s - "$2" && exit 42; exit 43');
    const tests = { 'secret/1': ['1\n', '1\n'], 'secret/2': ['2\n', '2\n'] };
    expect(await run({ validator, tests }, spy)).toMatchObject({ verdict: 'AC' });
  });

  it('runs build and run scripts as Windows saved them', async () => {
    const validator = {
      build:
        '\ufeff#!/bin/sh\r\ncc -o src/check src/check.c && c++ --version && ln -s start run\r\n',
      start: '#!/bin/sh\r\ncd "$(dirname "$0")/src"\r\npython3 -c pass && exec ./check "$@"\r\n',
      'src/check.c': `#include <stdio.h>
int main(int n, char **args) { return fopen(args[1], "r") && fopen(args[2], "r") ? {{YES}} : 43; }`,
    };
    expect(await run({ validator, constants: { YES: '42' } })).toMatchObject({ verdict: 'AC' });
  });
});

await describeIn('docker', 'a validator', (kind) => {
  const run = judgeIn(kind);

  it.each([
    [
      'C and C++',
      {
        'check/main.cpp': '#include "lib/yes.h"\nint main() { return yes() + none(); }',
        'check/lib/yes.h': 'int yes(); extern "C" int none();',
        'check/lib/yes.cc': 'int yes() { return 42; }',
        'check/lib/none.c': 'int none(void) { int class = 0; return class; }',
      },
    ],
    [
      'Java',
      {
        'Answers.java': 'public class Answers { static int yes() { return 42; } }',
        'Check.java':
          'public class Check { public static void main(String[] a) { System.exit(Answers.yes()); } }',
      },
    ],
    ['Python', { 'main.py': 'import yes\nexit(yes.CODE)', 'yes.py': 'CODE = 42' }],
    [
      'a Python package',
      {
        '__init__.py': '',
        '__main__.py': 'from . import a\nimport b\nexit(a.N + b.N)',
        'a.py': 'N = 40',
        'b.py': 'N = 2',
      },
    ],
    ['Lisp', { 'check.lisp': '(sb-ext:exit :code 42)' }],
  ])('is built from %s', async (_, validator) => {
    expect(await run({ validator })).toMatchObject({ verdict: 'AC' });
  });

  it('is built once', async () => {
    const validator = {
      build: 'od -An -N8 -tx8 /dev/urandom > mark',
      ...script('cp "$(dirname "$0")/mark" "$3/teammessage.txt"; exit 42'),
    };
    const [first, second] = [await run({ validator }), await run({ validator })];
    expect(first.tests[0].teamMessage).toMatch(/[0-9a-f]{16}/);
    expect(second.tests[0].teamMessage).toBe(first.tests[0].teamMessage);
  });

  it("gets the problem's arguments and then the test's, and each of several must accept", async () => {
    const says = script('to=$3; shift 3; echo "$@" > "${to}teammessage.txt"; exit 43');
    const tests = { 'secret/1': ['7\n', '7\n', { args: ['$c'] }] };
    const result = await run({ validator: [script('exit 42'), says], args: ['a', 'b'], tests });
    expect(result.tests).toMatchObject([{ verdict: 'WA', teamMessage: 'a b $c\n' }]);
  });

  it.each([
    [script('echo SECRET >&2; exit 0'), /exit code is 0/, /SECRET/],
    [script('kill -SEGV $$'), /Invalid Memory Reference/, /^/],
    [script('while :; do :; done'), /CPU Time Limit/, /^/],
    [{ run: '#!/no/such/shell\n' }, /exit code is 12[67]/, /not found/],
    [{ build: 'echo SECRET; exit 3' }, /cannot be built/, /Exit Code 3\nSECRET/],
    [{ build: 'true' }, /cannot be built/, /no file "run"/],
    [{ 'check.py': 'print "SECRET"' }, /cannot be built/, /SyntaxError/],
    [{ 'check.kt': '' }, /cannot be built/, /no source in/],
  ])('that fails is a Judge Error: %j', async (validator, message, detail) => {
    const result = await run({ validator, validatorMs: 300 });
    expect(result).toMatchObject({ verdict: 'JE' });
    expect(result.message).toMatch(message);
    expect(result.detail).toMatch(detail);
    expect(result.message).not.toContain('SECRET');
  });

  it("does not spend an interactive solution's time", async () => {
    const validator = {
      'slow.py': 'import time\nwhile time.process_time() < 2: pass\nprint(7); input(); exit(42)',
    };
    expect(await run({ validator, interactive: true, cpuMs: 300 })).toMatchObject({
      verdict: 'AC',
    });
  });

  it("takes test files that outgrow a solution's directory, and names those too large", async () => {
    const megabytes = (count) => () => Readable.from(Array(count).fill(Buffer.alloc(2 ** 20)));
    const validator = script('cmp -s "$1" "$2" && exit 42');
    const tests = {
      'secret/1': [megabytes(129), megabytes(129)],
      'secret/2': ['', megabytes(257)],
    };
    const result = await run({ validator, tests }, 'pass');
    expect(result.tests).toMatchObject([{ verdict: 'AC' }, { verdict: 'JE' }]);
    expect(result.message).toMatch(/secret\/2.*over 256 MB/);
  });

  it('gives points, but not for samples, a compile error or its own failure', async () => {
    const options = {
      validator: script('read n; echo $n > "$3/score_multiplier.txt"; exit 42'),
      groups: [{ name: 'all', points: 100, acceptPoints: 50 }],
      tests: { 'sample/1': ['1\n', ''], 'secret/1': ['0.25\n', ''] },
    };
    expect(await run(options)).toMatchObject({ verdict: 'AC', points: 62.5, maxPoints: 100 });
    expect(await run(options, '(')).toMatchObject({ verdict: 'CE', points: 0, maxPoints: 100 });
    const samples = await run(options, ECHO, 'samples');
    expect([samples.verdict, samples.points, samples.tests[0].points]).toEqual([
      'AC',
      undefined,
      undefined,
    ]);
    const broken = await run(options, 'print(2)');
    expect([broken.verdict, broken.points, broken.tests.length]).toEqual(['JE', undefined, 1]);
  });
});
