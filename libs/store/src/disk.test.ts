import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { contentOf, list, noteFileSystem, requiredContent, sizeOf, statusOf } from './disk.js';

const home = await mkdtemp(join(tmpdir(), 'epm-disk-'));
afterAll(() => rm(home, { recursive: true }));

const LARGE = Buffer.alloc(2 ** 20, 'x');
for (const name of ['local', 'other']) {
  await mkdir(join(home, name, 'folder'), { recursive: true });
  await writeFile(join(home, name, 'folder', 'small'), 'text');
  await writeFile(join(home, name, 'folder', 'large'), LARGE);
}
await noteFileSystem(join(home, 'local'));

it.each(['local', 'other'])('reads the same from a disk that is %s', async (name) => {
  const at = (...parts) => join(home, name, 'folder', ...parts);
  expect(String(await contentOf(at('small')))).toBe('text');
  expect((await contentOf(at('large'))).equals(LARGE)).toBe(true);
  expect((await list(at())).sort()).toEqual(['large', 'small']);
  for (const missing of [at('none'), at('small', 'inside')]) {
    expect([await contentOf(missing), await statusOf(missing)]).toEqual([null, null]);
    expect(await list(missing)).toEqual([]);
  }
  expect([await sizeOf(at('small')), await sizeOf(at('none'))]).toEqual([4, 0]);
  expect(await list(at('small'))).toEqual([]);
  await expect(contentOf(at())).rejects.toThrow('EISDIR');
  await expect(requiredContent(at('none'))).rejects.toThrow('ENOENT');
});

it('lets timers run during a long series of reads', async () => {
  let hasRun = false;
  setTimeout(() => (hasRun = true), 20);
  for (let reads = 0; !hasRun && reads < 200_000; reads++)
    await contentOf(join(home, 'local', 'folder', 'small'));
  expect(hasRun).toBe(true);
});
