import { existsSync } from 'node:fs';
import { mkdir, rm, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { directoryOf } from '../../../test/support/environment.js';
import { Journal } from './journal.js';
import { Replay } from './replay.js';
import { Writer } from './writer.js';

const upTo = (length) => Array.from({ length }, (_, index) => index + 1);

/** Its pages are their own numbers. */
async function journalOf(length = 0) {
  const root = await directoryOf();
  const path = (...names) => join(root, 'journal', ...names.map(String));
  await Promise.all([mkdir(join(root, 'staging')), mkdir(path())]);
  for (const number of upTo(length)) await writeFile(path(number), String(number));
  return { path, open: () => new Journal(path(), z.number(), new Writer(join(root, 'staging'))) };
}

async function pagesOf(journal, after = 0) {
  const pages = [];
  for await (const page of journal.read(after)) pages.push(page);
  return pages;
}

async function bundled() {
  const { path, open } = await journalOf(255);
  for (const page of [256, 257]) await open().append(page);
  await vi.waitFor(() => expect(existsSync(path('+bundles+', 256))).toBe(true), 60_000);
  return { path, open };
}

it('gives every page of racing hosts a place, and every reader the same order', async () => {
  const { open } = await journalOf();
  const hosts = [open(), open(), open()];
  await Promise.all(upTo(12).map((page) => hosts[page % 3].append(page)));
  const pages = await pagesOf(open());
  expect(pages.toSorted((a, b) => a - b)).toEqual(upTo(12));
  for (const host of hosts) expect(await pagesOf(host)).toEqual(pages);
});

it('writes a page once', async () => {
  const { open } = await journalOf();
  const won = await Promise.all([7, 8].map((page) => open().write(1, page)));
  expect(won.toSorted()).toEqual([false, true]);
  expect(await pagesOf(open())).toEqual([won[0] ? 7 : 8]);
});

it('reads from any page on, and reads a bundle in place of its pages', async () => {
  const { path, open } = await bundled();
  for (const after of [1, 255, 256, 257])
    expect(await pagesOf(open(), after)).toEqual(upTo(257).slice(after));
  await writeFile(path(100), 'damaged');
  expect(await pagesOf(open())).toEqual(upTo(257));
});

it.each([
  ['torn', (file) => truncate(file, 100)],
  ['empty', (file) => truncate(file, 0)],
  ['short', (file) => writeFile(file, '[1]')],
  ['lost', (file) => rm(file)],
])('reads the pages themselves where a bundle is %s', async (_, damage) => {
  const { path, open } = await bundled();
  await damage(path('+bundles+', 256));
  expect(await pagesOf(open())).toEqual(upTo(257));
});

it('names damaged pages and gaps, also one that only a bundle shows', async () => {
  const { path, open } = await bundled();
  expect(await open().flaws()).toEqual({ gaps: [], damaged: [] });
  for (const number of [1, 7, 8, 256, 257]) await rm(path(number));
  await writeFile(path(100), '"text"');
  expect(await open().flaws()).toMatchObject({
    gaps: [path(1), path(7), path(256)],
    damaged: [{ path: path(100) }],
  });
});

it('replays each page once, and goes on after a damaged one is mended', async () => {
  const { path, open } = await journalOf(2);
  const replay = new Replay(open(), [], (pages, page) => [...pages, page]);
  const [first, second] = await Promise.all([replay.current(), replay.current()]);
  expect([first.state, second.state]).toEqual([upTo(2), upTo(2)]);
  await writeFile(path(3), '{');
  await expect(replay.current()).rejects.toThrow(`${path(3)} is damaged`);
  await writeFile(path(3), '3');
  expect(await replay.current()).toEqual({ state: upTo(3), length: 3 });
});
