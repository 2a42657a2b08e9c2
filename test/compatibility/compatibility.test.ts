import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { SETTING_NAMES } from '#libs/runtime';
import { DATA_FORMAT, Store } from '#libs/store';
import { checkSite, restore } from '#libs/upkeep';
import { describeIn, directoryOf } from '../support/environment.js';
import { Site } from '../support/site.js';
import { Visitor } from '../support/visitor.js';
import { apiBreaks, commandBreaks, commandList } from './interface.js';

const RELEASES = join(import.meta.dirname, 'releases');
const textIn = (release, name) => readFileSync(join(RELEASES, release, name), 'utf8');
const linesIn = (release, name) => textIn(release, name).trim().split('\n');
const faultsIn = async (data) =>
  (await checkSite(await Store.open(data), { patienceMs: 0 })).faults;

async function unpacked(release) {
  const cwd = await directoryOf({}, 'data');
  await extract({ file: join(RELEASES, release, 'data.tgz'), cwd });
  return cwd;
}

for (const release of readdirSync(RELEASES)) {
  await describeIn('bubblewrap', `what release ${release} left`, (sandbox) => {
    const expected = JSON.parse(textIn(release, 'expected.json'));
    const { tokens } = expected;
    let site;

    beforeAll(async () => {
      site = await Site.create({ EPM_SANDBOX: sandbox }, await unpacked(release));
      await site.startMail();
      await Promise.all([site.startGateway(), site.startWorker()]);
    });
    afterAll(() => site?.close());

    it('gives its tokens the same answers', async () => {
      for (const { uid, path, body } of expected.answers)
        expect(await (await site.get(path, tokens[uid])).json(), path).toMatchObject(body);
    });

    it('signs its users in, and shows them their work', async () => {
      for (const [uid, pages] of Object.entries(expected.pages)) {
        const visitor = await Visitor.of(site, uid);
        for (const [path, words] of Object.entries(pages)) {
          const { status, text } = await visitor.open(path);
          expect.soft([status, text], path).toEqual([200, expect.stringContaining(words)]);
        }
      }
    });

    it('judges the submission that was waiting, and knows an old idempotency key', async () => {
      expect(await site.result(tokens.ada, expected.waiting)).toMatchObject({ verdict: 'AC' });
      const again = { project: 'open', problem: 'add', key: 'once' };
      expect(await site.submit(tokens.ada, 'add.py', 'print(3)', again)).toBe(expected.idempotent);
    });

    it('passes fsck, and its backup restores', async () => {
      expect(await faultsIn(await unpacked(release))).toEqual([]);
      const data = join(await directoryOf(), 'new');
      expect((await restore(join(RELEASES, release, 'backup.tgz'), data)).faults).toEqual([]);
      const { submissionIndex } = await Store.open(data);
      expect(await submissionIndex.find(expected.waiting)).toMatchObject({ account: 'ada' });
    });

    it('keeps its API, commands and settings', async () => {
      const api = await (await site.get('/api/v1/openapi.json')).json();
      expect(apiBreaks(JSON.parse(textIn(release, 'openapi.json')), api)).toEqual([]);
      expect(commandBreaks(linesIn(release, 'commands.txt'), commandList())).toEqual([]);
      expect(SETTING_NAMES).toEqual(expect.arrayContaining(linesIn(release, 'settings.txt')));
    });
  });
}

it('has a fixture of every data format before this one, and of the first', async () => {
  const formats = [];
  for (const release of readdirSync(RELEASES))
    formats.push(JSON.parse(readFileSync(join(await unpacked(release), '+site+'), 'utf8')).format);
  const wanted = Array.from({ length: Math.max(1, DATA_FORMAT - 1) }, (_, index) => index + 1);
  expect(formats).toEqual(expect.arrayContaining(wanted));
});

describe('the guards', () => {
  const SUBMIT = '/api/v1/projects/{project}/problems/{problem}/submissions';
  const form = (post) => post.requestBody.content['multipart/form-data'].schema;
  const receipt = (post) => post.responses[202].content['application/json'].schema;
  const breaksAfter = (change) => {
    const old = JSON.parse(textIn('0.1.0', 'openapi.json'));
    const now = structuredClone(old);
    change(now.paths[SUBMIT].post, now.paths[SUBMIT]);
    return apiBreaks(old, now).join('\n');
  };

  it.each([
    [/is gone/, (_, methods) => delete methods.post],
    [/no longer takes .*\.run as/, (post) => delete form(post).properties.run],
    [/now takes .*\.run always/, (post) => form(post).required.push('run')],
    [/now takes .*\.run with maxLength/, (post) => (form(post).properties.run.maxLength = 3)],
    [/now takes query x/, (post) => post.parameters.push({ name: 'x', in: 'query', required: 1 })],
    [/no longer answers .*\.id as string/, (post) => (receipt(post).properties.id.type = 'number')],
    [/no longer answers .*\.id always/, (post) => (receipt(post).required = [])],
    [/^$/, (post) => (form(post).properties.note = { type: 'string', maxLength: 9 })],
    [/^$/, (post) => (receipt(post).properties.place = { type: 'number' })],
  ])('report %s of a changed API', (report, change) => expect(breaksAfter(change)).toMatch(report));

  it('report a lost flag and a new need, but no addition', () => {
    const now = ['epm a', 'epm a --y', 'epm a needs --y', 'epm b', 'epm b needs an argument'];
    expect(commandBreaks(['epm a', 'epm a --x'], now)).toEqual(['epm a --x', 'epm a needs --y']);
  });
});
