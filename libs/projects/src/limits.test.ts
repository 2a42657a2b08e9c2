import { expect, it } from 'vitest';
import { NO_LOCKS } from '#libs/jobs';
import { actorOf, allow, School } from '../../../test/support/school.js';
import { parseFilter } from './activity/filter.js';
import { PermissionEditor } from './editing/permission-editor.js';
import { convertPriv } from './import/priv/convert.js';
import { Lists } from './lists/index.js';
import { parseList } from './lists/list-file.js';

const ada = actorOf('ada');
const many = (count, each) => Array.from({ length: count }, (_, index) => each(index));

it.each([
  ['a filter', 300, (most) => parseFilter('a'.repeat(most)), /300 characters/],
  [
    'a description',
    10_000,
    (most) => parseList(Buffer.from(`\n${'a'.repeat(most)}`), 'a'),
    /10000/,
  ],
  ['a .list file', 2 ** 20, (most) => parseList(Buffer.alloc(most, ' '), 'a'), /1 MiB/],
  [
    'a +priv+ file',
    2000,
    (most) => convertPriv([], [{ label: 'p', text: '+ show ada\n'.repeat(most) }]),
    /over 2000 lines/,
  ],
])('takes %s of %d, and no more', (_, most, read, cause) => {
  expect(read(most)).toBeDefined();
  expect(() => read(most + 1)).toThrow(cause);
});

it("refuses a list's 1,001st entry and an account's 201st list, and keeps the rest", async () => {
  const school = await School.create();
  const { store } = school;
  await school.add('course', ['a', 'b']);
  await school.rule('course', allow('ada', 'view'));
  const lists = new Lists(store, NO_LOCKS);
  const entries = many(999, (n) => `2026-09-01T09:00:00Z gone p${n}\n`).join('');
  await store.lists.create(ada, 'long', entries);
  await lists.add(ada, 'long', ['a@course']);
  await expect(lists.add(ada, 'long', ['b@course'])).rejects.toThrow('1000 entries at most');
  expect(parseList(await store.lists.read(ada, 'long'), 'long').lines).toHaveLength(1000);

  await Promise.all(many(198, (n) => store.lists.create(ada, `list${n}`, '')));
  await lists.create(ada, 'last');
  await expect(lists.create(ada, 'more')).rejects.toThrow('200 lists');
  expect(await store.lists.names(ada)).toHaveLength(200);
});

it("refuses a file's 501st rule, and keeps the rest", async () => {
  const school = await School.create();
  await school.add('course', ['a']);
  await school.rule('course', allow('ada', 'owner'), ...many(498, (n) => allow(`s${n}`, 'view')));
  const editor = new PermissionEditor(school.store, NO_LOCKS);
  const add = (privilege) =>
    editor.edit(
      ada,
      { scope: ['course'], file: 'user.perm' },
      { kind: 'add-rule', rule: allow('*', privilege) },
    );
  await add('show');
  await expect(add('view')).rejects.toThrow('500 rules');
  expect((await editor.read(ada, ['course'])).files[0].rules).toHaveLength(500);
});
