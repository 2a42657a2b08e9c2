import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import {
  appendFile,
  mkdir,
  readdir,
  readFile,
  rm,
  stat,
  symlink,
  truncate,
  utimes,
  writeFile,
} from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { Store } from '#libs/store';
import { backUp, restore } from '#libs/upkeep';
import { directoryOf } from '../support/environment.js';
import { absent, archiveOf, restoredAfter } from './live-copy.js';
import { indexOf, listing, placeOf, StockedSite, WORK } from './stocked-site.js';

let stocked, judged, waiting, file;
beforeAll(async () => {
  stocked = await StockedSite.create();
  judged = await stocked.judged({}, { [`secret/${'long-'.repeat(30)}é`]: 'WA', one: 'AC' });
  waiting = await stocked.submit();
  await stocked.upload('sum.py', 'print(3)\n');
  await stocked.store.workspaces.write(WORK, 'large.in', randomBytes(2 ** 20 + 513));
  await stocked.store.workspaces.markAltered(WORK);
  await stocked.store.programs.set('key', Buffer.from('program'));
  await writeFile(stocked.path('+staging+', 'draft'), 'half');
  ({ file } = await backUp(stocked.store, join(await directoryOf(), 'site.tgz')));
});

describe('a backup', () => {
  it('restores every file but the cache and drafts, with links and times, under a new ID', async () => {
    const data = await absent();
    expect(await restore(file, data)).toMatchObject({
      submissions: 2,
      jobs: 1,
      settled: [],
      faults: [],
    });
    const kept = async (root) =>
      Object.entries(await listing(root)).filter(
        ([path]) => !/^(cache|\+staging\+\/|\+site\+)/.test(path),
      );
    expect(await kept(data)).toEqual(await kept(stocked.data));
    expect(existsSync(join(data, 'cache'))).toBe(false);
    expect(await readdir(join(data, '+staging+'))).toEqual([]);
    const outputs = (await readdir(join(data, placeOf(judged)), { recursive: true })).filter(
      (name) => name.endsWith('.fout'),
    );
    for (const name of outputs)
      expect((await stat(join(data, placeOf(judged), name))).nlink).toBe(2);
    expect(outputs).toHaveLength(2);
    const store = await Store.open(data);
    const [[before], [after]] = await Promise.all(
      [stocked.store, store].map(({ workspaces }) => workspaces.files(WORK)),
    );
    expect(Math.abs(after.savedAt - before.savedAt)).toBeLessThan(3);
    expect(store.siteId).not.toBe(stocked.store.siteId);
    expect(store.firstSiteId).toBe(stocked.store.siteId);
  });

  it('is private, and readable by tar', async () => {
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    const source = execFileSync('tar', ['xzOf', file, `${placeOf(waiting)}/sum.py`]);
    expect(String(source)).toContain(waiting.submission.id);
  });

  it("keeps the newest of this site's in a directory, and touches nothing else there", async () => {
    const others = ['epm-00000000-20200101T000000.000Z.tgz', 'notes.tgz'];
    const abandoned = `.epm-backup-${'0'.repeat(32)}.part`;
    const directory = await directoryOf(
      Object.fromEntries([...others, abandoned].map((name) => [name, ''])),
    );
    await utimes(join(directory, abandoned), 0, 0);
    const made = [];
    for (let count = 0; count < 3; count++)
      made.push(await backUp(stocked.store, directory, { keep: 2 }));
    expect(made[2].removed).toEqual([made[0].file]);
    expect((await readdir(directory)).map((name) => join(directory, name)).sort()).toEqual(
      [...others.map((name) => join(directory, name)), made[1].file, made[2].file].sort(),
    );
  });

  it('refuses the data directory by any name, and leaves an earlier file as it was when it fails', async () => {
    const directory = await directoryOf({ 'old.tgz': 'old' });
    await symlink(stocked.path('accounts'), join(directory, 'link'));
    for (const path of [stocked.data, stocked.path('b.tgz'), join(directory, 'link', 'b.tgz')])
      await expect(backUp(stocked.store, path)).rejects.toThrow('inside the data directory');
    await expect(backUp(stocked.store, join(directory, 'disk/'))).rejects.toThrow('no directory');
    const old = join(directory, 'old.tgz');
    await expect(backUp(stocked.store, old, { keep: 1 })).rejects.toThrow('--keep');
    await expect(backUp(stocked.store, old, { signal: AbortSignal.abort() })).rejects.toThrow(
      'interrupted',
    );
    expect(await readdir(directory)).toEqual(['link', 'old.tgz']);
    expect(await readFile(old, 'utf8')).toBe('old');
  });

  it("follows an operator's links, and names those that it cannot", async () => {
    const site = await stocked.clone();
    await symlink(join(await directoryOf({ motd: 'Hello' }), 'motd'), site.path('admin/motd.html'));
    await symlink('nowhere', site.path('admin/broken'));
    await symlink('..', site.path('admin/loop'));
    const made = await backUp(site.store, await directoryOf());
    expect(made.omitted.map(({ path }) => path)).toEqual(['admin/broken', 'admin/loop']);
    const data = await absent();
    await restore(made.file, data);
    expect(await readFile(join(data, 'admin/motd.html'), 'utf8')).toBe('Hello');
  });
});

describe('a backup of a site that changes', () => {
  it('has the judgement or the very job of each submission, and the version that it names', async () => {
    const site = await stocked.clone();
    let late, unfinished;
    const copy = await restoredAfter(site, {
      async solutions() {
        await site.judge(waiting);
        await site.add('course', ['sum'], { '00-000-sum.in': '2 1\n' });
        late = await site.submit({ version: 2 });
        await site.add('course', ['sum'], { '00-000-sum.in': '3 0\n' });
      },
      async 'solutions/+ids+'() {
        await site.judge(late);
        unfinished = await site.submit();
      },
    });
    expect(await copy.store.stateOf(waiting)).toBe('finished');
    expect(await copy.store.jobs.find(`${late.submission.id}-1`)).toEqual(late);
    expect(copy.report.settled.map(({ path }) => path)).toEqual([indexOf(unfinished)]);
  });

  it('follows a workspace that is renamed, and keeps no half of one that is removed', async () => {
    const site = await stocked.clone();
    const [own, doomed] = ['own', 'zap'].map((problem) => ({ ...WORK, problem, project: null }));
    for (const key of [own, doomed]) await site.upload('a.py', 'pass\n', key);
    const renamed = { ...own, project: 'course' };
    const copy = await restoredAfter(site, {
      'accounts/ada/own/+git+/objects': () => site.store.workspaces.rename(own, renamed),
      'accounts/ada/zap/+git+/objects': () => site.store.workspaces.remove(doomed),
    });
    expect(await readdir(copy.path('accounts/ada'))).toEqual(['own@course', 'sum@course']);
    expect(await copy.history(renamed).log({ skip: 0, count: 9 })).toHaveLength(1);
  });

  it('has a sound repository though it is committed to and packed meanwhile', async () => {
    const site = await stocked.clone();
    const git = 'accounts/ada/sum@course/+git+';
    const churn = (text) => async () => {
      await site.upload('sum.py', text);
      await site.history().pack();
    };
    const [folder] = await readdir(site.path(git, 'objects'));
    const copy = await restoredAfter(site, {
      [`${git}/refs/heads`]: () => site.upload('sum.py', '1\n'),
      [`${git}/objects/${folder}`]: churn('2\n'),
      [`${git}/objects/pack`]: churn('3\n'),
    });
    expect(await copy.history().log({ skip: 0, count: 9 })).toHaveLength(2);
  });

  it('has whole accounts, and frees what a later one claimed', async () => {
    const site = await stocked.clone();
    const copy = await restoredAfter(site, {
      'admin/users': () => site.addUser('early'),
      async 'admin/email'() {
        await site.addUser('late');
        await site.store.emails.release('ada@example.edu');
      },
    });
    expect(await copy.store.emails.owner('early@example.edu')).toBe('early');
    expect(await copy.store.emails.owner('ada@example.edu')).toBe('ada');
    expect(await readdir(copy.path('admin/names'))).toEqual(['ada', 'early']);
    expect(await copy.store.emails.owner('late@example.edu')).toBeNull();
  });

  it('takes a file that grows as it was, and one that shrinks again', async () => {
    const site = await stocked.clone();
    const [log, large] = ['admin/+actions+', 'accounts/ada/sum@course/large.in'];
    const lines = 'a line\n'.repeat(200_000);
    await writeFile(site.path(log), lines);
    const copy = await restoredAfter(site, {
      [large]: () => truncate(site.path(large), 5),
      [log]: () => appendFile(site.path(log), 'more\n'),
    });
    expect(await readFile(copy.path(large))).toEqual(await readFile(site.path(large)));
    expect((await stat(copy.path(log))).size).toBe(lines.length);
  });
});

describe('a restore', () => {
  async function expectRefused(archive, message) {
    const data = await absent();
    await expect(restore(archive, data)).rejects.toThrow(message);
    expect(await readdir(join(data, '..'))).toEqual([]);
  }

  it('refuses an archive that is cut short or changed, even one compressed again', async () => {
    const whole = await readFile(file);
    const tar = gunzipSync(whole);
    const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
    const seal = tar.lastIndexOf('+backup+/seal');
    for (const [content, message] of [
      [whole.subarray(0, whole.length >> 1), 'cut short'],
      [whole.subarray(0, -4), 'cut short'],
      [flipped(whole, whole.length >> 1), 'damaged'],
      [gzipSync(tar.subarray(0, seal)), 'cut short'],
      [gzipSync(flipped(tar, seal + 1)), 'damaged'],
      [gzipSync(flipped(tar, tar.indexOf('print(3)'))), 'does not match its checksum'],
      [gzipSync('text\n'.repeat(500)), 'not made by "epm backup"'],
      ['text\n', 'no .tgz'],
    ])
      await expectRefused(join(await directoryOf({ b: content }), 'b'), message);
  });

  it('refuses paths and links that leave the site, and newer formats', async () => {
    const attributes = { mode: 0o644, modifiedAt: new Date() };
    const fileAt = (path, text = 'x') => ({
      type: 'file',
      path,
      bytes: text.length,
      content: [Buffer.from(text)],
      ...attributes,
    });
    const outside = await directoryOf({ secret: 'x' });
    for (const step of [
      fileAt('../../escaped'),
      fileAt(join(outside, 'escaped')),
      { type: 'link', path: 'a', target: join(outside, 'secret'), ...attributes },
      { type: 'withdrawal', path: '..' },
    ])
      await expectRefused(await archiveOf([step]), 'leaves the site');
    expect(await readdir(outside)).toEqual(['secret']);

    await symlink(outside, join(outside, 'way'));
    const label = execFileSync('tar', ['xzOf', file, '+backup+/label']);
    await mkdir(join(outside, '+backup+'));
    await writeFile(join(outside, '+backup+/label'), label);
    execFileSync('tar', ['czf', 'b.tgz', '+backup+/label', 'way'], { cwd: outside });
    await expectRefused(join(outside, 'b.tgz'), 'SymbolicLink');

    await expectRefused(await archiveOf([], { dataFormat: 2 }), 'Upgrade EPM');
    await expectRefused(await archiveOf([], { archiveFormat: 2 }), 'Upgrade EPM');
    await expectRefused(await archiveOf([fileAt('+site+', '{"format":2}')]), 'Upgrade EPM');
  });

  it('goes only into an empty directory, in which no site can start meanwhile', async () => {
    const before = await listing(stocked.data);
    await expect(restore(file, stocked.data)).rejects.toThrow('never replaces');
    expect(await listing(stocked.data)).toEqual(before);
    await expect(restore(file, await directoryOf({ notes: '' }))).rejects.toThrow('it holds notes');
    const interrupted = await directoryOf({ '+restoring+/jobs/x': '' });
    await expect(restore(file, interrupted)).rejects.toThrow('interrupted');
    await expect(Store.open(interrupted)).rejects.toThrow('being restored');
    expect((await restore(file, await directoryOf({ 'lost+found/x': '' }))).faults).toEqual([]);
  });

  it('brings back a damaged site, and keeps the sign of a submission lost long ago', async () => {
    const site = await stocked.clone();
    await rm(site.path(placeOf(judged)), { recursive: true });
    await utimes(site.path(indexOf(judged)), 1000, 1000);
    const restored = await restore(
      (await backUp(site.store, await directoryOf())).file,
      await absent(),
    );
    expect(restored).toMatchObject({ submissions: 1, faults: [{ path: indexOf(judged) }] });
  });
});
