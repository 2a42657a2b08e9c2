import { rename, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { directoryOf } from '../../../../test/support/environment.js';
import { sumProblem } from '../../../../test/support/problems.js';
import { readEpmProblem } from './epm-problem.js';

it('finds the options and generator of a directory that was renamed', async () => {
  const directory = await sumProblem({
    'sum.optn': '{"stime": "5"}',
    '+sources+/generate-sum.py': 'pass',
  });
  await rename(directory, `${directory} (copy)`);
  expect((await readEpmProblem(`${directory} (copy)`)).manifest).toMatchObject({
    limits: { cpuMs: { native: 5000 } },
    generator: { program: { main: '+sources+/generate-sum.py' } },
  });
});

it('takes no solution for a generator', async () => {
  const files = {
    '00-generate-trees.in': '',
    '00-generate-trees.ftest': '',
    '+sources+/generate-trees.cc': 'x',
  };
  const { manifest } = await readEpmProblem(await directoryOf(files, 'generate-trees'));
  expect(manifest.generator).toEqual({ kind: 'strip-comments' });
});

it('marks the samples, and takes the title from the statement', async () => {
  const { manifest } = await readEpmProblem(
    await sumProblem({ 'sum.md': '\ufeff# Two Numbers\r\n', '._00-000-sum.in': '\0' }),
  );
  expect(manifest).toMatchObject({ title: 'Two Numbers', statement: 'sum.md' });
  expect(manifest.tests.map(({ sample }) => sample)).toEqual([true, false, false]);
});

it.each([
  [{ 'sample-sum.run': '\n02-sum.in' }, /sample-sum.run, line 2: the test 02-sum.in is missing/],
  [{ 'sample-sum.run': '../sum/00-000-sum.in' }, /is missing/],
  [{ 'sample-sum.run': '00-000-sum' }, /does not name an .in file/],
  [{ '01-000-sum.ftest': null }, /the answer 01-000-sum.ftest is missing/],
  [{ '+sources+/Filter_sum.py': 'x' }, /Rename it to filter-sum.py/],
  [{ 'sum.OPTN': '{}' }, /Rename it to sum.optn/],
  [{ 'summ.optn': '{}' }, /summ.optn would be ignored. Rename it to sum.optn/],
  [{ '+sources+/filter-sum.rs': 'x' }, /filter-sum.rs is not a source in a language/],
  [{ '+sources+/filter-sum.c': 'x', '+sources+/filter-sum.py': 'x' }, /Both .* Remove one/],
  [{ 'a\nScore: AC.in': '' }, /cannot name a test/],
])('refuses %j with the cause', async (changes, cause) => {
  await expect(readEpmProblem(await sumProblem(changes))).rejects.toThrow(cause);
});

it('refuses a test over 256 MiB', async () => {
  const directory = await sumProblem();
  await truncate(join(directory, '01-000-sum.in'), 2 ** 28 + 1);
  await expect(readEpmProblem(directory)).rejects.toThrow(/01-000-sum.in is too large.*256 MiB/);
});

it('warns of an unused generator, and of a test in a code page', async () => {
  const changes = {
    '+sources+/generate-summ.py': 'x',
    '00-000-sum.ftest': Buffer.from('café\n', 'latin1'),
  };
  expect((await readEpmProblem(await sumProblem(changes))).warnings).toEqual([
    expect.stringMatching(/generate-summ.py is not used/),
    expect.stringMatching(/00-000-sum.ftest is not UTF-8/),
  ]);
});

it.each([
  ['{\\rtf1\\ansi 3}', /rich text/],
  ['1\u00a02\n', /no-break space/],
  ['1\n\ufeff2\n', /invisible character/],
  ['\x1b[32m3\x1b[0m\n', /control character/],
])('warns of the answer %j, which no solution would match', async (answer, cause) => {
  const { warnings } = await readEpmProblem(await sumProblem({ '00-000-sum.ftest': answer }));
  expect(warnings).toEqual([expect.stringMatching(cause)]);
});

it.each([
  ['```python\n# Read two numbers.\n```\n', 'sum'],
  ['~~~\n# Code\n~~~\n\n# C# ##\n', 'C#'],
])('takes no code in %j for a title', async (statement, title) => {
  const { manifest } = await readEpmProblem(await sumProblem({ 'sum.md': statement }));
  expect(manifest.title).toBe(title);
});
