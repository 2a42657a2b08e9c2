import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { NO_LOCKS } from '#libs/jobs';
import { actorOf, allow, deny, guestOf, School } from '../../../../test/support/school.js';
import { Favorites, importList, Lists, PublishedLists } from './index.js';
import { formatList, parseList } from './list-file.js';

const OLD_LIST =
  '2020-07-13T05:33:55EDT old b\n2020-07-01T17:03:26EDT - a\n\nFür *alle*.\n\n  code\n';

describe('a .list file', () => {
  const read = (text) => parseList(Buffer.from(text), 'x.list');

  it('reads the same however it was saved', () => {
    const clean = read(OLD_LIST);
    expect(clean.lines).toMatchObject([
      { project: 'old', name: 'b' },
      { project: null, name: 'a' },
    ]);
    expect(Date.parse(clean.lines[0].time)).toBe(Date.parse('2020-07-13T09:33:55Z'));
    expect(clean.description).toBe('Für *alle*.\n\n  code');
    for (const saved of [
      `\ufeff${OLD_LIST.replaceAll('\n', ' \r\n')}`,
      Buffer.from(`\ufeff${OLD_LIST}`, 'utf16le'),
      `\n${OLD_LIST.replace(' old ', '\told  ')}`,
      formatList(clean),
    ])
      expect(read(saved)).toEqual(clean);
  });

  it('names the line that is wrong', () => {
    expect(() => read('2020-07-13T05:33:55EDT p a\nAbout it\n')).toThrow(
      /^x\.list:2: expected TIME/,
    );
    expect(() => read('2020-07-13T05:33:55EDT p ../a\n')).toThrow(
      /cannot name a problem \(x\.list:1\)/,
    );
  });

  it('takes no description for entries', () => {
    const description = '2020-07-13T05:33:55EDT exam secret';
    expect(read(formatList({ lines: [], description })).lines).toEqual([]);
  });
});

describe('lists', () => {
  const [ada, bob, eve] = ['ada', 'bob', 'eve'].map((name) => actorOf(name));
  let school, lists, published, favorites;

  const refsOf = async (actor, ref) =>
    (await lists.open(actor, ref)).entries.map((entry) => entry.ref);
  const revision = async (actor, ref) => (await lists.open(actor, ref)).revision;
  const publish = async (actor, more) =>
    published.publish(actor, 'week', {
      project: 'course',
      revision: await revision(actor, 'week'),
      ...more,
    });
  const unpublish = async (actor) =>
    published.unpublish(actor, 'week@course', await revision(actor, 'week@course'));
  const refusal = (promise) =>
    promise.then(
      () => 'done',
      (error) => error.kind ?? error,
    );

  beforeEach(async () => {
    school = await School.create();
    await school.add('course', ['a', 'b', 'c']);
    await school.rule(
      'course',
      deny('eve', 'show', 'view', 'publish-own', 'unpublish-own'),
      allow('boss', 'publish-all', 'unpublish-all'),
      allow('*', 'show', 'view', 'publish-own', 'unpublish-own'),
    );
    [lists, published, favorites] = [Lists, PublishedLists, Favorites].map(
      (Service) => new Service(school.store, NO_LOCKS),
    );
    await lists.create(ada, 'week');
    await lists.add(ada, 'week', ['a@course', 'b@course', 'c@course', 'a@course']);
  });

  it('hides a closed entry, and keeps it in its place through edits', async () => {
    await school.rule('course/b', deny('ada', 'show', 'view'));
    const seen = await lists.open(ada, 'week');
    expect(seen.closed).toBe(1);
    expect(JSON.stringify(seen)).not.toContain('b@course');
    const next = await lists.arrange(ada, 'week', seen.revision, { entry: 'c@course', by: -1 });
    await lists.describe(ada, 'week', next, 'Loops');
    await school.rule('course/b');
    expect(await refsOf(ada, 'week')).toEqual(['c@course', 'b@course', 'a@course']);

    await school.rule('course/b', deny('ada', 'show', 'view'));
    await lists.dropClosed(ada, 'week', await revision(ada, 'week'));
    await school.rule('course/b');
    expect(await refsOf(ada, 'week')).toEqual(['c@course', 'a@course']);
  });

  it('refuses to add a closed problem in the words for a missing one', async () => {
    await lists.create(eve, 'mine');
    for (const problem of ['a@course', 'z@course', 'a'])
      await expect(lists.add(eve, 'mine', [problem])).rejects.toThrow(
        `There is no problem ${problem}, so`,
      );
    expect(await lists.choices(eve)).toEqual([]);
  });

  it('changes nothing for a stale form, a wrong order, a guest or another account', async () => {
    const stale = await revision(ada, 'week');
    await lists.remove(ada, 'week', 'c@course');
    const fresh = await revision(ada, 'week');
    expect(
      await Promise.all(
        [
          lists.arrange(ada, 'week', stale, { order: ['b@course', 'a@course'] }),
          lists.describe(ada, 'week', stale, 'Old'),
          lists.delete(ada, 'week', stale),
          published.publish(ada, 'week', { project: 'course', revision: stale }),
          lists.arrange(ada, 'week', fresh, { order: ['b@course', 'b@course'] }),
          lists.arrange(ada, 'week', fresh, { entry: 'c@course', by: 1 }),
          lists.create(ada, 'week'),
          lists.delete(guestOf('ada'), 'week', fresh),
          lists.delete(bob, 'week', fresh),
          lists.open(bob, '../../ada/+lists+/week'),
        ].map(refusal),
      ),
    ).toEqual([...Array(7).fill('conflict'), 'forbidden', 'not-found', 'not-found']);
    expect(await refsOf(guestOf('ada'), 'week')).toEqual(['a@course', 'b@course']);
  });

  it('lets -own replace and remove only what the account published', async () => {
    const boss = actorOf('boss');
    await publish(ada);
    for (const actor of [bob, boss]) await lists.create(actor, 'week');
    expect(await refusal(publish(bob, { replace: true }))).toBe('conflict');
    expect(await refusal(unpublish(bob))).toBe('forbidden');
    expect(await refusal(lists.remove(ada, 'week@course', 'a@course'))).toBe('forbidden');
    expect(await refusal(publish(boss))).toBe('conflict');
    await publish(ada);
    expect(await refsOf(bob, 'week@course')).toHaveLength(3);

    await publish(boss, { replace: true });
    expect(await refusal(unpublish(ada))).toBe('forbidden');
    await unpublish(boss);
    await publish(bob);
    await unpublish(bob);
    expect(await lists.publishedIn(bob, 'course')).toEqual([]);
  });

  it('shows each reader of a published list their own part, and an outsider nothing', async () => {
    await school.store.workspaces.create({ account: 'ada', project: null, problem: 'draft' });
    await lists.add(ada, 'week', ['draft']);
    expect(await publish(ada)).toEqual({ ref: 'week@course', leftOut: 1 });
    await school.rule('course/b', deny('bob', 'show', 'view'));
    await lists.create(bob, 'copy', 'week@course');
    for (const ref of ['week@course', 'copy'])
      expect(await lists.open(bob, ref)).toMatchObject({
        closed: 0,
        entries: [{ problem: 'a' }, { problem: 'c' }],
      });
    await expect(lists.open(eve, 'week@course')).rejects.toThrow('There is no list week@course.');
    expect(await lists.all(eve)).toEqual([]);
    await school.rule('course/c', allow('eve', 'submit'));
    expect(await refsOf(eve, 'week@course')).toEqual(['c@course']);
  });

  it('keeps, on publishing again, the entries that the publisher cannot see', async () => {
    await publish(ada);
    await school.rule('course/b', deny('ada', 'show', 'view'));
    await lists.dropClosed(ada, 'week', await revision(ada, 'week'));
    await lists.remove(ada, 'week', 'c@course');
    await publish(ada);
    expect(await refsOf(bob, 'week@course')).toEqual(['a@course', 'b@course']);
  });

  it('follows an own problem that is pushed', async () => {
    const own = { account: 'ada', project: null, problem: 'd' };
    await school.store.workspaces.create(own);
    await lists.add(ada, 'week', ['d']);
    await school.add('course', ['d']);
    await school.store.workspaces.rename(own, { ...own, project: 'course' });
    expect((await refsOf(ada, 'week')).at(-1)).toBe('d@course');
  });

  it('imports into the project given, but not over a published list', async () => {
    await importList(school.store, 'course', 'old', Buffer.from(OLD_LIST));
    expect(await refsOf(bob, 'old@course')).toEqual(['b@course', 'a@course']);
    expect((await lists.open(bob, 'old@course')).mayUnpublish).toBe(false);
    await publish(ada);
    expect(await refusal(importList(school.store, 'course', 'week', OLD_LIST))).toBe('conflict');
    expect(await refusal(importList(school.store, 'none', 'old', OLD_LIST))).toBe('not-found');
  });

  it('leaves a damaged file as it is, and still lists the others', async () => {
    const path = join(school.data, 'accounts/ada/+lists+/bad.list');
    await writeFile(path, 'nonsense\n');
    expect((await lists.all(ada)).map(({ damage }) => damage)).toEqual([
      'bad.list is damaged at line 1.',
      null,
    ]);
    expect(await refusal(lists.add(ada, 'bad', ['a@course']))).toBe('conflict');
    expect(await readFile(path, 'utf8')).toBe('nonsense\n');
  });

  it('orders favourites, and keeps the place of one that is closed', async () => {
    await publish(ada);
    await lists.create(ada, 'later');
    for (const ref of ['week', 'week@course', 'later']) await favorites.add(ada, ref);
    expect(await refusal(favorites.add(eve, 'week@course'))).toBe('not-found');
    await school.store.projects.setBlock(['course'], {
      by: 'boss',
      at: new Date().toISOString(),
      reason: '',
    });
    const seen = await favorites.open(ada);
    await favorites.arrange(ada, seen.revision, { order: ['week', 'later'] });
    expect(await refusal(favorites.arrange(ada, seen.revision, { entry: 'week', by: 1 }))).toBe(
      'conflict',
    );
    await school.store.projects.setBlock(['course'], null);
    expect((await favorites.open(ada)).lists.map(({ ref }) => ref)).toEqual([
      'week',
      'week@course',
      'later',
    ]);
  });
});
