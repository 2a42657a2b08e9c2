import { describe, expect, it } from 'vitest';
import { MAX_SOLUTIONS, readOwnSolutions } from './own-solutions.js';
import { isPython2 } from './python2.js';

const CODE = 'int main() {}\n';

async function read(contents, { name = 'sum', ...manifest } = {}) {
  const files = Object.fromEntries(
    Object.entries(contents).map(([path, text]) => [path, { bytes: text.length }]),
  );
  const { solutions, skipped } = await readOwnSolutions(
    {
      manifest: { origin: 'icpc', tests: [], files, ...manifest },
      read: async (path) => Buffer.from(contents[path]),
    },
    name,
  );
  const short = (path) => path.replace(/^(submissions|\+sources\+)\//, '');
  const byPath = (list, pick) =>
    Object.fromEntries(list.map((one) => [short(one.path), pick(one)]));
  return {
    solutions: byPath(solutions, (solution) => solution),
    expected: byPath(solutions, ({ expectation }) => expectation?.label ?? null),
    timed: solutions.filter(({ setsLimit }) => setsLimit).map(({ path }) => short(path)),
    skipped: byPath(skipped, ({ reason }) => reason),
  };
}

const inPackage = (files, manifest) =>
  read(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`submissions/${path}`, text])),
    manifest,
  );
const sources = (paths) => Object.fromEntries(paths.map((path) => [path, CODE]));

describe("an ICPC package's solutions", () => {
  it('are expected to do what their folders say, however spelled', async () => {
    const expected = {
      'accepted/a.cc': 'AC',
      'CORRECT/a.cc': 'AC',
      'wrong_answer/a.cc': 'WA',
      'wrong-answer/a.cc': 'WA',
      'time_limit_exceeded/a.cc': 'TLE',
      'time_limit/a.cc': 'TLE',
      'run_time_error/a.cc': 'RTE',
      'runtime_error/a.cc': 'RTE',
      'rejected/a.cc': 'rejected',
      'brute_force/a.cc': 'TLE or RTE',
      'partially_accepted/a.cc': 'partial',
      'slow_accepted/a.cc': null,
      'time_limit_exceeded_not_needed/a.cc': null,
      'loose.cc': null,
    };
    const found = await inPackage(sources(Object.keys(expected)));
    expect(found.expected).toEqual(expected);
    expect(found.timed).toEqual(['CORRECT/a.cc', 'accepted/a.cc']);
  });

  it('are skipped with the reason where EPM cannot judge them', async () => {
    const { expected, skipped } = await inPackage({
      'README.md': 'words',
      'accepted/.gitkeep': '',
      'accepted/a': '\x7fELF\0',
      'accepted/a.rs': 'fn main() {}',
      'accepted/binary.c': '\0\0\0\x01\x02',
      'accepted/empty.c': '',
      'accepted/huge.c': ' '.repeat(2 ** 20 + 1),
      'accepted/old.py': 'print 1\n',
      'accepted/one/main.c': CODE,
      'accepted/one/NOTES': 'words',
      'accepted/two/main.c': CODE,
      'accepted/two/lib.h': CODE,
      'accepted/scripted/main.c': CODE,
      'accepted/scripted/run': 'exec ./main',
    });
    expect(expected).toEqual({ 'accepted/one': 'AC' });
    expect(skipped).toEqual({
      'accepted/a': expect.stringContaining('not a source'),
      'accepted/a.rs': 'EPM does not judge Rust.',
      'accepted/binary.c': expect.stringContaining('binary file'),
      'accepted/empty.c': 'empty.c is empty.',
      'accepted/huge.c': expect.stringContaining('too large'),
      'accepted/old.py': 'EPM does not judge Python 2.',
      'accepted/two': expect.stringContaining('several source files'),
      'accepted/scripted': expect.stringContaining('run script'),
    });
  });

  it('are bounded in number', async () => {
    const paths = Array.from({ length: MAX_SOLUTIONS + 1 }, (_, n) => `accepted/${1000 + n}.c`);
    const { skipped } = await inPackage(sources(paths));
    expect(Object.keys(skipped)).toEqual([paths.at(-1)]);
  });

  it('have their constants filled in', async () => {
    const { solutions } = await inPackage(
      { 'accepted/a.c': 'int n = {{most}}, m[1][1] = {{x}};' },
      { constants: { most: '7' } },
    );
    expect(solutions['accepted/a.c'].source.text).toBe('int n = 7, m[1][1] = {{x}};');
  });

  it('may state their own expectation in a comment', async () => {
    const { expected, timed } = await inPackage({
      'accepted/a.c': '/* @EXPECTED_RESULTS@: CORRECT, TIMELIMIT */',
      'other/b.c': '// @EXPECTED_RESULTS@: WRONG-ANSWER\n',
      'accepted/c.c': '// @EXPECTED_RESULTS@: who knows\n',
    });
    expect(expected).toEqual({
      'accepted/a.c': 'AC or TLE',
      'other/b.c': 'WA',
      'accepted/c.c': 'AC',
    });
    expect(timed).toEqual(['accepted/c.c']);
  });

  const YAML = `
wrong_answer:
  permitted: [AC, WA, TLE]
wrong_answer/{a,b}*.c:
  permitted: [AC, WA, RTE]
other/*:
  required: [TLE]
  authors: Someone
partially_accepted/a.c:
  score: [20, 30]
accepted/slow.c:
  use_for_time_limit: false
accepted/*.py:
  language: python2
`;

  it.each([
    ['plainly', Buffer.from(YAML)],
    ['by Windows', Buffer.from(`\ufeff${YAML.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('follow a submissions.yaml saved %s', async (_how, yaml) => {
    const { solutions, timed, skipped } = await inPackage({
      ...sources(['wrong_answer/a1.c', 'wrong_answer/z.c', 'other/x.c', 'partially_accepted/a.c']),
      ...sources(['accepted/slow.c', 'accepted/fast.c', 'accepted/a.py']),
      'submissions.yaml': yaml,
    });
    expect(solutions['wrong_answer/z.c'].expectation.permitted).toContain('TLE');
    expect(solutions['wrong_answer/a1.c'].expectation.permitted).toEqual(['AC', 'WA', 'PE', 'OLE']);
    expect(solutions['other/x.c'].expectation).toMatchObject({ label: 'TLE', required: [['TLE']] });
    expect(solutions['partially_accepted/a.c'].expectation.points).toEqual([20, 30]);
    expect(timed).toEqual(['accepted/fast.c']);
    expect(Object.keys(skipped)).toEqual(['accepted/a.py']);
  });

  it.each([
    ['accepted:\n  permitted: [OK]\n', /^accepted: permitted: 0: .*"AC"/],
    ['accepted: [\n', /line 2/],
    ['"a/{b":\n  score: 1\n', /braces of a\/\{b/],
  ])('follow their folders where submissions.yaml is faulty: %j', async (yaml, cause) => {
    const { expected, skipped } = await inPackage({
      'submissions.yaml': yaml,
      'accepted/a.c': CODE,
    });
    expect(expected).toEqual({ 'accepted/a.c': 'AC' });
    expect(skipped['submissions.yaml']).toMatch(cause);
  });
});

describe("an EPM directory's solutions", () => {
  const expected = {
    'sum.cc': 'AC',
    'incorrect-sum.c': 'WA',
    'incomplete-sum.py': 'WA',
    'cpu-sum.c': 'TLE',
    'blank-line-sum.java': null,
  };
  const others = ['generate-sum.cc', 'filter-sum.cc', 'display-sum.cc', 'sum.tex', 'checksum.c'];
  const files = sources([...Object.keys(expected), ...others].map((name) => `+sources+/${name}`));

  it('are named after the problem', async () => {
    expect(await read(files, { origin: 'epm' })).toMatchObject({ expected, skipped: {} });
  });

  it('are found after the problem was renamed', async () => {
    const renamed = { origin: 'epm', name: 'week1', tests: [{ name: '00-000-sum' }] };
    expect((await read(files, renamed)).expected).toEqual(expected);
  });
});

it.each([
  ['#!/usr/bin/env python2\nprint(1)', true],
  ['if x: print "yes"', true],
  ['for i in xrange(3): print(i)', true],
  ['print (1)\n# print x\ns = """\nprint x\n"""', false],
  ['try: input = raw_input\nexcept NameError: pass', false],
  ['xrange = range\nfor i in xrange(3): print(i)', false],
])('takes %j for Python 2: %s', (text, expected) => {
  expect(isPython2(text)).toBe(expected);
});
