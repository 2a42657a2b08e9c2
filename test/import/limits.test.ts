import { describe, expect, it } from 'vitest';
import { readEpmProblem } from '#libs/projects';
import { CURRENT, PACKAGE, read, readAt, saved, test, zipOf } from '../support/packages.js';
import { sumProblem } from '../support/problems.js';

const MIB = 2 ** 20;
const named = (bytes) => test(`secret/${'a'.repeat(bytes - '.ans'.length)}`);
const validator = (files) =>
  Object.fromEntries(Array.from({ length: files }, (_, n) => [`output_validator/f${n}.c`, 'x']));

describe('a package', () => {
  it.each([
    ['a time limit', 300, (most) => ({ '.timelimit': String(most) }), /seconds up to 300/],
    ['memory', 4096, (most) => ({ 'problem.yaml': `limits: {memory: ${most}}` }), /16 to 4096/],
    ['a YAML file', 64 * 1024, (most) => ({ 'problem.yaml': '#'.repeat(most) }), /64 KiB/],
    ["a test's name", 200, named, /200 bytes/],
    ["a validator's files", 200, validator, /has 201 files/],
  ])('may have %s of %d, and no more', async (_, most, changes, cause) => {
    await expect(read(changes(most))).resolves.toMatchObject({ origin: 'icpc' });
    await expect(read(changes(most + 1))).rejects.toThrow(cause);
  });

  it('may not pass the size of a YAML file by its constants', async () => {
    const changes = {
      'problem.yaml': `${CURRENT}constants: {a: ${'x'.repeat(1024)}}`,
      'data/secret/test_group.yaml': `hint: ${'{{a}}'.repeat(64)}`,
    };
    await expect(read(changes)).rejects.toThrow(/test_group.yaml, with its constants, .*64 KiB/);
  });

  it('refuses a time limit of a million digits', async () => {
    const changes = { '.timelimit': `${'1'.repeat(MIB - 1)}x` };
    await expect(read(changes)).rejects.toThrow(/not a number of seconds/);
  });
});

it.each([
  ['sum.md', 2],
  ['more-sum.run', 1],
  ['generate-sum.c', 1],
])('takes %s of %d MiB in an EPM problem, and no more', async (name, mebibytes) => {
  const readWith = async (bytes) => readEpmProblem(await sumProblem({ [name]: '/'.repeat(bytes) }));
  await expect(readWith(mebibytes * MIB)).resolves.toMatchObject({ warnings: [] });
  await expect(readWith(mebibytes * MIB + 1)).rejects.toThrow(`${name} is too large`);
});

it.each([
  ['33 parts', `${'a/'.repeat(32)}a`],
  ['1,025 bytes', `${`${'a'.repeat(255)}/`.repeat(4)}a`],
  ['a name of 256 bytes', 'a'.repeat(256)],
])('refuses an archive with a path of %s', async (_, path) => {
  const archive = await saved(zipOf({ ...PACKAGE, [path]: '' }));
  await expect(readAt(archive)).rejects.toThrow(/too long a path/);
});
