import { symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { Header } from 'tar';
import { describe, expect, it } from 'vitest';
import { OPERATOR } from '#libs/accounts';
import { Access, Exporter, Importer, Publisher, withOneProblem } from '#libs/projects';
import { Store } from '#libs/store';
import { directoryOf } from './support/environment.js';
import { epm } from './support/epm.js';

const test = (name) => ({ [`data/${name}.in`]: '!! 1 2\n', [`data/${name}.ans`]: '3\n' });
const PACKAGE = {
  'problem.yaml': 'name: Add\n',
  '.timelimit': '2\n',
  'problem_statement/problem.en.tex': '\\problemname{Two \\& \\emph{Two}}',
  ...test('sample/1'),
  ...test('secret/1'),
};
const CURRENT = 'problem_format_version: 2025-09\n';
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]));

const readAt = (path) =>
  withOneProblem(path, async ({ files, ...problem }) => {
    const contents = {};
    for (const file of files) contents[file.path] = String(await buffer(file.content()));
    return { ...problem, ...problem.manifest, contents };
  });
const read = async (changes, name = 'add') =>
  readAt(await directoryOf({ ...PACKAGE, ...changes }, name));

const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]),
    ),
  );
/** An entry is a file's text, or the fields of its header. */
function tarOf(entries) {
  const blocks = Object.entries(entries).flatMap(([path, entry]) => {
    const content = Buffer.from(typeof entry === 'string' ? entry : '');
    const block = Buffer.alloc(512);
    const fields = typeof entry === 'string' ? {} : entry;
    new Header({ path, type: 'File', size: content.length, ...fields }).encode(block);
    return [block, content, Buffer.alloc((512 - (content.length % 512)) % 512)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}
const link = (linkpath) => ({ type: 'SymbolicLink', linkpath });
const saved = async (content, name = 'add.zip') =>
  join(await directoryOf({ [name]: content }), name);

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

  const aliases = `a: &a [x]\nb: &b [${'*a,'.repeat(30)}]\nc: [${'*b,'.repeat(30)}]`;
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

describe('an archive', () => {
  it('is told by its content, and names a package at its root', async () => {
    expect(await readAt(await saved(tarOf(PACKAGE), 'sum.kpp'))).toMatchObject({
      name: 'sum',
      contents: PACKAGE,
    });
  });

  it('may have a wrapper, backslashes and __MACOSX', async () => {
    const files = { ...under('wrap\\add\\', PACKAGE), '__MACOSX/add/problem.yaml': '' };
    expect(await readAt(await saved(zipOf(files)))).toMatchObject({
      name: 'add',
      contents: PACKAGE,
    });
  });

  it('may link to its own files and folders', async () => {
    const { tests, contents } = await readAt(
      await saved(
        tarOf({
          ...PACKAGE,
          'data/secret/2.in': link('../sample/1.in'),
          'data/secret/2.ans': { type: 'Link', linkpath: 'data/sample/1.ans' },
          'data/secret/again': link('../sample'),
        }),
      ),
    );
    expect(tests.map(({ name }) => name).slice(2)).toEqual(['secret/2', 'secret/again/1']);
    expect(contents['data/secret/2.ans']).toBe('3\n');
  });

  const many = (count, entry) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`n${index}`, entry]));
  it.each([
    [{ '../out': 'x' }, /entry \.\.\/out leaves/],
    [{ '/out': 'x' }, /entry \/out leaves/],
    [{ out: link('../x') }, /entry out is a link .* leaves/],
    [{ 'a/up': link('..'), out: link('a/up/..') }, /entry out is a link .* leaves/],
    [{ out: { type: 'Link', linkpath: '/x' } }, /entry out is a link .* leaves/],
    [{ a: link('data'), 'a/b': 'x' }, /entry a\/b lies under a/],
    [{ 'data/secret/2.in': link('2.in') }, /^data\/secret\/2.in: .*leads to no file/],
    [{ big: { size: 2 ** 30 } }, /big takes the archive over 1 GiB/],
    [{ big: '0'.repeat(2 ** 21), ...many(600, link('big')) }, /n\d+ takes the archive over 1 GiB/],
    [many(20_000, ''), /n\d+ takes the archive over 20,000 entries/],
    [{ ...under('d/', many(200, '')), ...many(200, link('d')) }, /over 20,000 entries/],
  ])('is refused with the entry: %#', async (entries, cause) =>
    expect(readAt(await saved(tarOf({ ...PACKAGE, ...entries })))).rejects.toThrow(cause),
  );

  it('counts an archive within it against its own limits', async () => {
    const inner = tarOf(many(19_999, ''));
    await expect(
      readAt(await saved(zipOf({ ...under('add/', PACKAGE), 'in.tgz': inner }))),
    ).rejects.toThrow(/add.zip\/in.tgz: n\d+ takes the archive over 20,000 entries/);
  });

  it('is refused where it is damaged, or holds more than it declares', async () => {
    const lying = Buffer.from(zipOf({ big: '0'.repeat(100_000) }));
    lying.writeUInt32LE(10, lying.indexOf('PK\x01\x02') + 24);
    for (const [content, cause] of [
      [lying, /add.zip cannot be unpacked: big: too many bytes/],
      [tarOf(PACKAGE).subarray(0, 150), /add.zip cannot be unpacked/],
      [zipOf(PACKAGE).subarray(0, 150), /add.zip cannot be unpacked/],
      [gzipSync(tarOf(PACKAGE)), /compressed twice/],
      [zipOf({ 'notes.txt': 'x' }), /holds no problem/],
      ['text', /zip or tar.gz/],
    ])
      await expect(readAt(await saved(content))).rejects.toThrow(cause);
  });
});

describe('a set', () => {
  const OWN = { '00-old.in': '1\n', '00-old.ftest': '1\n', '+sources+/old.tex': 'Text' };
  async function open() {
    const data = await directoryOf();
    const store = await Store.open(data);
    const measured = [];
    const importer = new Importer(store, new Publisher(store), async (_, { problem }) =>
      measured.push(problem),
    );
    const add = async (path, project) => {
      const events = [];
      await importer.fromPath(path, { project, isPublic: false }, (event) => events.push(event));
      return events;
    };
    const may = async (account, scope, privilege) =>
      (await new Access(store).grantsIn({ account, user: account }, scope))(privilege);
    return { data, store, add, may, measured };
  }

  it('comes in with its rules and lists, less what is refused', async () => {
    const { store, add, may } = await open();
    const set = await directoryOf({
      'projects/+priv+': '+ owner boss\n',
      ...under('projects/old/', {
        '+priv+': '\ufeff- download bob\r\n+ pull-new .*\r\n',
        '+lists+/week.list': '2020-01-01T00:00:00EST old old\n\nThe first week\n',
        ...under('old/', { ...OWN, '+priv+': '+ download bob|ann\n' }),
        ...under('odd/', { ...OWN, '+priv+': 'nonsense\n' }),
        '2048.zip': zipOf(PACKAGE),
        'notes/readme.txt': '',
      }),
    });
    expect(await add(set, 'p')).toMatchObject([
      { kind: 'refused', refusal: { message: expect.stringMatching(/odd\/\+priv\+:1/) } },
      { problem: 'old' },
      { problem: 'p2048', warnings: [expect.stringContaining('cannot name a problem')] },
      { kind: 'warning', text: expect.stringContaining('boss, who has no account') },
      { kind: 'list', name: 'week' },
      { kind: 'skipped', path: join(set, 'projects/old/notes') },
    ]);
    expect(await store.problems.names('p')).toEqual(['old', 'p2048']);
    expect([
      await may('ann', ['p', 'old'], 'download'),
      await may('bob', ['p', 'old'], 'download'),
      await may('bob', ['p', 'p2048'], 'submit'),
      await may('boss', ['p'], 'owner'),
      await may('boss', [], 'owner'),
    ]).toEqual([true, false, true, true, false]);
  });

  it("keeps one project's rules from another's problems", async () => {
    const { add, may } = await open();
    const files = {
      'a/+priv+': '+ pull-new .*',
      ...under('a/open/', OWN),
      ...under('b/shut/', OWN),
    };
    await add(await directoryOf(files), 'p');
    expect(await may('ann', ['p', 'open'], 'submit')).toBe(true);
    expect(await may('ann', ['p', 'shut'], 'submit')).toBe(false);
  });

  it('is exported to import the same, with the limit that was measured', async () => {
    const { data, store, add, measured } = await open();
    const long = `secret/${'é'.repeat(70)}`;
    const set = await directoryOf({
      ...under('add/', { ...PACKAGE, ...test(long) }),
      ...under('timed/', { ...PACKAGE, '.timelimit': null }),
      ...under('old/', OWN),
      ...under('a.b/', {
        '1.in': '',
        '1.ftest': '',
        '2.in': '',
        '2.ftest': '',
        'generate-a.b.py': 'pass',
      }),
    });
    await add(set, 'p');
    expect(measured).toEqual(['timed']);
    await store.problems.setMeasuredLimit({ project: 'p', problem: 'timed' }, 1, 3000);
    const archive = join(set, 'p.tgz');
    expect(await epm(['export', 'p', '-o', archive], { env: { EPM_DATA: data } })).toMatchObject({
      status: 0,
    });
    await add(archive, 'q');
    const manifest = async (project, problem) =>
      (await store.problems.latest({ project, problem })).manifest;
    for (const problem of ['add', 'old'])
      expect(await manifest('q', problem)).toEqual(await manifest('p', problem));
    expect((await manifest('q', 'old')).statement).toBe('+sources+/old.tex');
    expect((await manifest('q', 'a-b')).generator.kind).toBe('program');

    const { content } = await new Exporter(store).problem(OPERATOR, {
      project: 'p',
      problem: 'timed',
    });
    await writeFile(archive, content);
    const timed = await readAt(archive);
    expect([timed.limits.cpuMs.python, timed.timeRule]).toEqual([3000, undefined]);
  });
});
