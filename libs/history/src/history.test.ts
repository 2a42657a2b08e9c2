import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdir, mkdtemp, readdir, rm, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { History } from './index.js';

let root: string;
let directory: string;
let history: History;

beforeEach(async () => {
  root = await mkdtemp(join(tmpdir(), 'epm-history-'));
  directory = join(root, 'history.git');
  history = new History(directory);
});

afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(root, { recursive: true });
});

async function put(name: string, text: string | Buffer | null): Promise<string> {
  const content = text === null ? null : Readable.from([Buffer.from(text)]);
  return (await history.commit({ name, content, author: 'ada', subject: `Put ${name}` }))!;
}

const log = () => history.log({ skip: 0, count: 100 });
const read = async (id: string, name: string) => buffer((await history.read(id, name))!.content);

describe('commits', () => {
  it('are listed newest first, a page at a time', async () => {
    const ids = [await put('a', '1'), await put('a', '2'), await put('a', null)];
    const commits = await log();
    expect(commits.map(({ id }) => id)).toEqual(ids.toReversed());
    expect(commits.map(({ files }) => files)).toEqual(
      ['deleted', 'changed', 'added'].map((change) => [{ name: 'a', change }]),
    );
    expect(commits[0]).toMatchObject({ author: 'ada', subject: 'Put a' });
    expect(commits[0]?.time).toMatch(/^2\d{3}-\d\d-\d\dT[\d:]{8}[+-]/);
    expect(await history.log({ skip: 1, count: 1 })).toEqual([commits[1]]);
    expect(await history.log({ skip: 2 ** 32, count: 1 })).toEqual([]);
  });

  it('are not made where nothing changes', async () => {
    expect(await put('a', null)).toBeNull();
    expect(await log()).toEqual([]);
    expect(await readdir(root)).toEqual([]);
    await put('a', '1');
    expect([await put('a', '1'), await put('b', null)]).toEqual([null, null]);
    expect(await log()).toHaveLength(1);
  });

  it('keep a large file byte for byte', async () => {
    const content = randomBytes(9 << 20);
    const id = await put('big', content);
    expect((await history.read(id, 'big'))?.bytes).toBe(content.length);
    expect((await read(id, 'big')).equals(content)).toBe(true);
  });

  it('all land when they race, even to make the repository', async () => {
    const ids = await Promise.all(Array.from({ length: 12 }, (_, n) => put(`f${n}`, `${n}`)));
    const commits = await log();
    expect(commits.map(({ id }) => id).sort()).toEqual(ids.toSorted());
    expect(commits.flatMap(({ files }) => files)).toHaveLength(12);
    expect(await readdir(root)).toEqual(['history.git']);
  });

  it('get past what killed processes left behind', async () => {
    await put('a', '1');
    for (const name of ['refs/heads/main.lock', 'HEAD.lock', 'scratch/old']) {
      await writeFile(join(directory, name), '');
    }
    await utimes(join(directory, 'scratch/old'), 0, 0);
    await Promise.all([put('b', '2'), put('c', '3'), put('d', '4')]);
    expect(await log()).toHaveLength(4);
    expect(await readdir(join(directory, 'scratch'))).not.toContain('old');
  });

  it('are not made from content that breaks off', async () => {
    const broken = new Error('The upload broke off.');
    async function* content() {
      yield Buffer.from('half');
      throw broken;
    }
    const change = { name: 'a', content: content(), author: 'ada', subject: 'Put a' };
    await expect(history.commit(change)).rejects.toBe(broken);
    expect(await log()).toEqual([]);
    expect(await readdir(join(directory, 'scratch'))).toEqual([]);
  });

  it.each(['.git', '..', 'a/b', ''])('refuse the name "%s"', async (name) => {
    await expect(put(name, '1')).rejects.toMatchObject({ kind: 'invalid' });
  });
});

describe('the host', () => {
  it('has no say through its configuration or hooks', async () => {
    await writeFile(join(root, '.gitconfig'), 'not a configuration');
    vi.stubEnv('HOME', root);
    vi.stubEnv('GIT_AUTHOR_DATE', '1999-01-01T00:00:00Z');
    await put('a', '1');
    await mkdir(join(directory, 'hooks'));
    const hook = join(directory, 'hooks/reference-transaction');
    await writeFile(hook, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    await put('a', '2');
    expect((await log()).map(({ time }) => time[0])).toEqual(['2', '2']);
  });

  it('is told to install git where it is missing', async () => {
    vi.stubEnv('PATH', root);
    await expect(put('a', '1')).rejects.toMatchObject({
      name: 'HostFault',
      message: expect.stringContaining('apt-get install git'),
    });
    expect(await readdir(root)).toEqual([]);
  });

  it.each(['2.9.5', '2.33.0'])('is told that git %s is too old', async (version) => {
    await writeFile(join(root, 'git'), `#!/bin/sh\necho git version ${version}\n`, { mode: 0o755 });
    vi.stubEnv('PATH', root);
    await expect(put('a', '1')).rejects.toMatchObject({
      name: 'HostFault',
      message: expect.stringContaining(`2.34 or later, and the git on the PATH is ${version}.`),
    });
  });

  it('reports ENOSPC when git finds the disk full', async () => {
    await put('a', '1');
    const full =
      '#!/bin/sh\necho "fatal: unable to write: No space left on device" >&2; exit 128\n';
    await writeFile(join(root, 'git'), full, { mode: 0o755 });
    vi.stubEnv('PATH', root);
    await expect(put('a', '2')).rejects.toMatchObject({ code: 'ENOSPC' });
  });
});

describe('differences', () => {
  it('number the lines of each side, hunk by hunk', async () => {
    const middle = 'same\n'.repeat(10);
    await put('a', `-- one\n${middle}`);
    const [file] = await history.difference(null, await put('a', `${middle}++ end\r\n@@ -1 +1`));
    expect(file).toMatchObject({ name: 'a', change: 'changed', cut: false });
    expect(file?.hunks?.[0]?.slice(0, 2)).toEqual([
      { kind: 'removed', before: 1, after: null, text: '-- one' },
      { kind: 'same', before: 2, after: 1, text: 'same' },
    ]);
    expect(file?.hunks?.[1]?.slice(-2)).toEqual([
      { kind: 'added', before: null, after: 11, text: '++ end' },
      { kind: 'added', before: null, after: 12, text: '@@ -1 +1' },
    ]);
  });

  it('run in either direction, without lines for binary and large files', async () => {
    const first = await put('a', '');
    await put('binary', '\0\x01');
    const last = await put('large', 'line\n'.repeat(300_000));
    expect(await history.difference(null, first)).toEqual([
      { name: 'a', change: 'added', hunks: [], cut: false },
    ]);
    expect(await history.difference(last, first)).toEqual(
      ['binary', 'large'].map((name) => ({ name, change: 'deleted', hunks: null, cut: false })),
    );
    expect(await history.difference(last, last)).toEqual([]);
  });

  it('are bounded by line, by file and in all', async () => {
    const first = await put('start', '');
    let last = first;
    for (const name of 'abcdef') last = await put(name, 'x'.repeat(900) + '\n'.repeat(2500));
    const files = await history.difference(first, last);
    expect(files.map(({ hunks }) => hunks?.flat().length)).toEqual([...Array(5).fill(2000), 0]);
    expect(files.every(({ cut }) => cut)).toBe(true);
    expect(files[0]?.hunks?.[0]?.[0]?.text).toBe(`${'x'.repeat(500)}…`);
  });
});

describe('names and IDs', () => {
  it('are never options or patterns', async () => {
    const first = await put('start', '');
    const names = ['*', '--help', ':(top)x', 'é "q"'];
    let last = first;
    for (const name of names) last = await put(name, name);
    const files = await history.difference(first, last);
    expect(files.map(({ hunks }) => hunks?.flat().map(({ text }) => text))).toEqual(
      names.map((name) => [name]),
    );
    for (const name of names) expect(String(await read(last, name))).toBe(name);
    expect(await history.read(last, 'st*')).toBeNull();
  });

  it('find nothing unless they are a whole commit ID', async () => {
    expect(await history.read('1'.repeat(40), 'a')).toBeNull();
    const id = await put('a', '1');
    const tree = execFileSync('git', ['--git-dir', directory, 'rev-parse', 'main^{tree}']);
    const others = ['main', '--all', '', id.slice(0, 12), `${id}\n`, '1'.repeat(40)];
    for (const bad of [...others, String(tree).trim()]) {
      expect(await history.read(bad, 'a')).toBeNull();
      await expect(history.difference(null, bad)).rejects.toMatchObject({ kind: 'not-found' });
      await expect(history.difference(bad, id)).rejects.toMatchObject({ kind: 'not-found' });
    }
  });
});
