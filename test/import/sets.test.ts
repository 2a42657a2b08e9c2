import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { OPERATOR } from '#libs/accounts';
import { Access, Exporter, Importer, Publisher } from '#libs/projects';
import { Store } from '#libs/store';
import { directoryOf } from '../support/environment.js';
import { epm } from '../support/epm.js';
import { test, PACKAGE, under, readAt, zipOf } from '../support/packages.js';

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
