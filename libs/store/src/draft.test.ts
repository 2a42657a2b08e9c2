import { mkdir, readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { directoryOf } from '../../../test/support/environment.js';
import { Writer } from './writer.js';

let root, writer, target;
beforeEach(async () => {
  root = await directoryOf();
  await mkdir(join(root, 'staging'));
  [writer, target] = [new Writer(join(root, 'staging')), join(root, 'made')];
});

const read = (name) => readFile(join(target, name), 'utf8');

it('has every file that was to be written soon by the commit, equal ones as one', async () => {
  await writer.draft(async (draft) => {
    for (let index = 0; index < 100; index++)
      await draft.writeSoon(`group/${index}`, Buffer.from(String(index % 2)));
    await draft.commit(target, []);
  });
  expect(await readdir(join(target, 'group'))).toHaveLength(100);
  expect([await read('group/98'), await read('group/99')]).toEqual(['0', '1']);
  expect((await stat(join(target, 'group/0'))).nlink).toBe(50);
});

it('leaves the twins of a file alone when that is written again or discarded', async () => {
  await writer.draft(async (draft) => {
    for (const name of ['a', 'b', 'c', 'd']) await draft.writeSoon(name, Buffer.from('same'));
    await draft.writeSoon('a', Buffer.from('soon'));
    await draft.write('b', 'now');
    await draft.writeSoon('e', Buffer.from('same'));
    await draft.discard('e');
    await draft.writeSoon('f', Buffer.from('same'));
    await draft.commit(target, draft.names);
  });
  const names = await readdir(target);
  const contents = Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await read(name)])),
  );
  expect(contents).toEqual({ a: 'soon', b: 'now', c: 'same', d: 'same', f: 'same' });
});

it('commits nothing, and leaves nothing, where a file could not be written', async () => {
  const failing = writer.draft(async (draft) => {
    await draft.writeSoon('file', Buffer.from('1'));
    await draft.writeSoon('file/beneath', Buffer.from('2'));
    await draft.commit(target, []);
  });
  await expect(failing).rejects.toThrow(/EEXIST|ENOTDIR/);
  expect(await readdir(root, { recursive: true })).toEqual(['staging']);
});
