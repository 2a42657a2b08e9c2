import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { directoryOf } from '../support/environment.js';
import { test, PACKAGE, CURRENT, readAt, read } from '../support/packages.js';

describe('an ICPC package', () => {
  it('keeps its files byte for byte, and its tests in order', async () => {
    const problem = await read({
      'problem.yaml': 'validator_flags: float_tolerance 1e-6\nlimits:\n  memory: 512\n',
      ...test('secret/10/a'),
      ...test('secret/2'),
      'data/secret/2.in': '1 2\r\n',
      'data/secret/10/testdata.yaml': 'output_validator_flags: case_sensitive',
      'submissions/accepted/a.out': '\x7fELF\0',
      'submissions/accepted/.gitkeep': '',
    });
    expect(problem).toMatchObject({
      title: 'Two & Two',
      groups: [],
      comparison: { kind: 'icpc', args: ['float_tolerance', '1e-6'] },
      limits: { cpuMs: { native: 2000, java: 2000, python: 2000 }, javaHeapMb: 512 },
      tests: [
        { name: 'sample/1', sample: true },
        { name: 'secret/1', sample: false },
        { name: 'secret/10/a', args: ['case_sensitive'] },
        { name: 'secret/2' },
      ],
      skipped: [{ path: 'submissions/accepted/.gitkeep' }, { path: 'submissions/accepted/a.out' }],
    });
    expect(problem.contents['data/secret/2.in']).toBe('1 2\r\n');
  });

  it('reads settings however they were saved', async () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    expect(
      await read({
        'problem.yaml': null,
        '.timelimit': null,
        'domjudge-problem.ini': utf16("name = 'Größe'\r\ntimelimit='1.5'\r\n"),
      }),
    ).toMatchObject({ title: 'Größe', limits: { cpuMs: { java: 1500 } } });
    expect((await read({ 'problem.yaml': utf16('name: 007\r\nlimits:\r\n') })).title).toBe('007');
  });

  it('reads a time limit from an .ini file in any case, after a colon too', async () => {
    const { limits } = await read({ '.timelimit': null, 'domjudge-problem.ini': 'TimeLimit: 3' });
    expect(limits.cpuMs.native).toBe(3000);
  });

  it.each([
    [{ 'data/testdata.yaml': 'output-validator-flags: x' }, /does not know output-validator-flags/],
    [{ 'problem.yaml': 'limits: {memory: 64}\nlimits: {output: 1}' }, /limits is given twice/],
    [{ 'data/secret/1.ans': '\ufeff3\r\n' }, /1.ans: the byte-order mark .* fail right solutions/],
    [{ 'data/secret/1.ans': '3\r\n' }, /1.ans: saved with Windows line ends/],
  ])('warns of what could change verdicts unseen: %j', async (changes, cause) => {
    expect((await read(changes)).warnings).toEqual([expect.stringMatching(cause)]);
  });

  it('leaves a missing time limit to be measured', async () => {
    const legacy = await read({ '.timelimit': null });
    expect(legacy.timeRule).toEqual({ multiplier: 5, stepMs: 1000 });
    expect(legacy.warnings).toEqual([expect.stringContaining('no accepted solution')]);
    const yaml = `${CURRENT}limits: {time_resolution: 0.5}`;
    const current = await read({ '.timelimit': null, 'problem.yaml': yaml });
    expect(current.timeRule).toEqual({ multiplier: 2, stepMs: 500 });
  });

  it("shows no sample that is an interactive validator's secret", async () => {
    const { tests, comparison } = await read({
      'problem.yaml': `${CURRENT}type: interactive`,
      'output_validator/inner/judge.py': 'exit(42)',
      'data/secret/1.ans': null,
    });
    expect(tests.map(({ sample }) => sample)).toEqual([false, false]);
    expect(comparison).toMatchObject({ interactive: true, validators: [{ files: ['judge.py'] }] });
  });

  const GROUPED = {
    'data/secret/1.in': null,
    'data/secret/1.ans': null,
    ...test('secret/a/1'),
    ...test('secret/a/2'),
    ...test('secret/b/1'),
  };
  it.each(['', CURRENT])('inherits testdata.yaml under %j', async (version) => {
    const { groups } = await read({
      ...GROUPED,
      'problem.yaml': `${version}type: scoring`,
      'data/testdata.yaml': 'on_reject: continue\ngrader_flags: ignore_sample\naccept_score: 30',
      'data/secret/a/testdata.yaml': 'on_reject: break\ngrader_flags: min\naccept_score: 70',
    });
    expect(groups).toMatchObject([
      { parent: null, points: 100 },
      { name: 'sample', counts: false },
      { name: 'secret', points: 100, stopAtFailure: false },
      { name: 'secret/a', points: 70, aggregation: 'min', stopAtFailure: true },
      { name: 'secret/b', points: 30, aggregation: 'sum' },
    ]);
  });

  it('reads test_group.yaml', async () => {
    const { groups } = await read({
      ...GROUPED,
      'problem.yaml': `${CURRENT}type: [scoring]\nconstants: {most: 40}`,
      'data/secret/a/test_group.yaml': 'max_score: {{most}}\nscore_aggregation: sum',
      'data/secret/b/test_group.yaml': 'max_score: 60\nrequire_pass: [sample]',
    });
    expect(groups).toMatchObject([
      { parent: null, points: 100 },
      { name: 'sample', counts: false },
      { name: 'secret', points: 100 },
      { name: 'secret/a', points: 40, acceptPoints: 20 },
      { name: 'secret/b', points: 60, aggregation: 'pass-fail', requires: ['sample'] },
    ]);
  });

  const aliases = 'a: &a [*a]';
  it.each([
    [{ 'problem.yaml': `${CURRENT}type: multi-pass` }, /^problem.yaml: .*multi-pass/],
    [{ 'problem.yaml': 'type: scoring\ngrading: {objective: min}' }, /objective: min/],
    [{ 'problem.yaml': 'validation: custom' }, /none in output_validators/],
    [{ 'problem.yaml': 'validator_flags: float_tolerance' }, /^problem.yaml: .*needs a number/],
    [{ 'problem.yaml': 'limits: {memory: lots}' }, /limits.memory must be a number/],
    [{ 'problem.yaml': 'a: [' }, /^problem.yaml: it is not valid YAML/],
    [{ 'problem.yaml': aliases }, /^problem.yaml: .*alias/],
    [{ 'problem.yaml': '#'.repeat(70_000) }, /^problem.yaml is too large/],
    [{ '.timelimit': 'soon' }, /^.timelimit: /],
    [{ 'output_validator/check.hs': 'main' }, /^output_validator: .*check.hs/],
    [{ 'data/secret/1.ans': null }, /^data\/secret\/1.ans: it is missing/],
    [{ 'data/secret/1.yaml': 'args: [x]' }, /^data\/secret\/1.yaml: .*args/],
    [{ 'data/secret/1.files/x': '' }, /^data\/secret\/1.files/],
    [{ 'data/testdata.yaml': 'grading: custom' }, /custom grader/],
    [{ 'data/secret/1.in': 'version https://git-lfs.github.com/spec/v1\n' }, /LFS/],
    [{ 'include/cpp/main.cpp': '' }, /^include\/cpp\/main.cpp: /],
  ])('is refused with the file and the cause: %#', (changes, cause) =>
    expect(read(changes)).rejects.toThrow(cause),
  );

  it('names links that leave it, and shows students nothing that they lead to', async () => {
    const outside = join(await directoryOf({ other: '4\n' }), 'other');
    const directory = await directoryOf({ ...PACKAGE, 'data/secret/1.ans': null });
    await symlink(outside, join(directory, 'data/secret/1.ans'));
    await symlink(outside, join(directory, 'problem_statement/figure.png'));
    const { warnings, skipped, contents } = await readAt(directory);
    expect(warnings).toEqual([expect.stringMatching(/^data\/secret\/1.ans: .*leaves the package/)]);
    expect(skipped).toMatchObject([{ path: 'problem_statement/figure.png' }]);
    expect(contents['data/secret/1.ans']).toBe('4\n');
  });
});
