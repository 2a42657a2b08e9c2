import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { describeIn, EXAMPLES } from './support/environment.js';
import { epm, jsonLines, judge } from './support/epm.js';
import { cSum, PYTHON_SUM, sumProblem } from './support/problems.js';

const NO_TESTS = Object.fromEntries(
  ['00-000', '01-000', '01-001']
    .flatMap((test) => [`${test}-sum.in`, `${test}-sum.ftest`])
    .concat('sample-sum.run', 'submit-sum.run')
    .map((name) => [name, null]),
);

await describeIn('bubblewrap', 'judging a problem', (sandbox) => {
  const judgeOn = async (changes, source = cSum(), extra = []) =>
    (await judge(sandbox, await sumProblem(changes), { 'sum.c': source }, extra))['sum.c'];
  const namesIn = ({ tests }) => tests.map(({ name }) => name);

  it('stops at the first failure, and shows its first difference', async () => {
    const result = await judgeOn({}, cSum({ each: 'a = (short)a;' }));
    expect(result).toMatchObject({
      verdict: 'WA',
      score: 'Incorrect Output',
      firstFailed: '01-000-sum',
    });
    expect(namesIn(result)).toEqual(['00-000-sum', '01-000-sum']);
    expect(result.tests[1].difference).toMatchObject({
      kind: 'Unequal Integers',
      test: { token: '140003' },
    });
  });

  it('takes the tests of every submit run in name order, each once', async () => {
    const result = await judgeOn({
      'submit-sum.run': null,
      'submit-b-sum.run': '00-000-sum.in\n01-001-sum.in\n',
      'submit-a-sum.run': '// The last one first.\n01-001-sum.in // small\n',
    });
    expect(namesIn(result)).toEqual(['01-001-sum', '00-000-sum']);
  });

  it('takes every test that has an answer where there is no submit run', async () => {
    const result = await judgeOn({ 'submit-sum.run': null, '01-001-sum.ftest': null });
    expect(namesIn(result)).toEqual(['00-000-sum', '01-000-sum']);
  });

  it('takes the tests of the run asked for', async () => {
    expect(namesIn(await judgeOn({}, cSum(), ['--run', 'sample-sum.run']))).toEqual(['00-000-sum']);
  });

  it('reads tests, runs and options as Windows saves them', async () => {
    const strict = '"scoring-blank": "-blank", "scoring-column": "-column"';
    const bytewise = 'int c; while ((c = getchar()) >= 0) putchar(c == 13 ? 35 : c);';
    const changes = {
      ...NO_TESTS,
      '00-000-sum.in': iconv.encode('!!## note\r\ncafé\r\nlast', 'utf-16le', { addBOM: true }),
      '00-000-sum.ftest': '\ufeffcafé\r\nlast\r\n',
      'submit-sum.run': '\ufeff00-000-sum.in \r\n\r\n',
      'sum.optn': iconv.encode(`{\r\n${strict}\r\n}`, 'utf-16le', { addBOM: true }),
    };
    expect(await judgeOn(changes, cSum({ first: bytewise }))).toMatchObject({ verdict: 'AC' });
  });

  it("applies the problem's limits, dialect, libraries and tolerance", async () => {
    const options = {
      stime: '0.25',
      sfsize: '1',
      'g++std': '-std=gnu++11',
      'scoring-float': '-float SCORING-ABS -',
      'scoring-abs': '0.01',
    };
    const offBy = (error) => PYTHON_SUM.replace('print(', `print(${error} + `);
    const results = await judge(
      sandbox,
      await sumProblem({ 'sum.optn': JSON.stringify(options) }),
      {
        'near.py': offBy(0.005),
        'far.py': offBy(0.02),
        'spin.c': cSum({ first: 'for (;;);' }),
        'fits.c': cSum({ first: 'printf("!!%01010d\\n", 0);' }),
        'overflows.c': cSum({ first: 'printf("!!%01020d\\n", 0);' }),
        'new.cc': 'consteval int one() { return 1; }\nint main() {}',
      },
    );
    expect(Object.values(results).map(({ score }) => score)).toEqual([
      'Completely Correct',
      'Incorrect Output',
      'CPU Time Limit (0.250 sec) Exceeded',
      'Completely Correct',
      'Output File Size Limit (1 kb) Exceeded',
      'Compile Error',
    ]);
  });

  it('gives the filter the generated input, and the output on descriptor 3', async () => {
    const result = await judgeOn({
      ...NO_TESTS,
      '01-000-sum.in': '!!R 3\n',
      '01-000-sum.ftest': '0 0 gives 0\n1 1 gives 2\n2 2 gives 4\n',
      '+sources+/pair.h': '#define PAIR "%d %d\\n"\n',
      '+sources+/generate-sum.c':
        '#include <stdio.h>\n#include "pair.h"\nint main(void) { int n; scanf("!!R %d", &n); for (int i = 0; i < n; i++) printf(PAIR, i, i); }',
      '+sources+/filter-sum.py':
        'import sys\nfor a, b in zip(sys.stdin, open(3)): print(a.strip(), "gives", b.strip())',
    });
    expect(result).toMatchObject({ verdict: 'AC', tests: [{ name: '01-000-sum' }] });
  });

  it.each([
    [
      'generate-sum.c',
      'int main(void) { return 4; }',
      /generator failed on test 00-000-sum.*Exit Code 4/,
    ],
    ['generate-sum.c', 'int main(void) { for (;;); }', /generator failed.*CPU Time Limit/],
    ['generate-sum.c', 'int main(void) {', /generator generate-sum.c does not compile/],
    [
      'filter-sum.py',
      'print(open(3).read(), flush=True)\nraise SystemExit(1)',
      /filter failed on test 00-000-sum/,
    ],
    ['filter-sum.py', ' ', /filter filter-sum.py does not compile/],
  ])('calls a failing %s a Judge Error (%#)', async (name, code, message) => {
    const changes = { [`+sources+/${name}`]: code, 'sum.optn': '{"gtime": "0.3"}' };
    expect(await judgeOn(changes)).toMatchObject({
      verdict: 'JE',
      score: 'Judge Error',
      message: expect.stringMatching(message),
    });
  });

  it('calls a problem or a run with no tests a Judge Error, even for a broken solution', async () => {
    expect(await judgeOn(NO_TESTS, 'broken')).toMatchObject({
      verdict: 'JE',
      message: 'The problem has no tests.',
    });
    expect(await judgeOn({ 'submit-sum.run': '// none yet\n' })).toMatchObject({ verdict: 'JE' });
  });

  it("accepts every example problem's own solutions", async () => {
    const problems = await readdir(EXAMPLES);
    expect(problems.length).toBeGreaterThanOrEqual(3);
    for (const problem of problems) {
      const cwd = join(EXAMPLES, problem, '+sources+');
      const solutions = (await readdir(cwd)).filter((name) => name.startsWith(`${problem}.`));
      const { stdout, stderr } = await epm(
        ['judge', '--json', '--sandbox', sandbox, '..', ...solutions],
        { cwd },
      );
      expect(stderr).toBe('');
      expect(jsonLines(stdout).map(({ verdict }) => verdict)).toEqual(solutions.map(() => 'AC'));
    }
  });
});
