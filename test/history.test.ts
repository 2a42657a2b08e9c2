import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Desk } from './support/desk.js';
import { directoryOf } from './support/environment.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

let site, desk, tokens;

const env = { PATH: process.env.PATH, GIT_TERMINAL_PROMPT: '0', GIT_CONFIG_NOSYSTEM: '1' };
const git = async (cwd, ...args) => (await promisify(execFile)('git', args, { cwd, env })).stdout;

async function clone(token, account = 'ada') {
  const directory = await directoryOf();
  await git(
    directory,
    'clone',
    `${site.url.replace('//', `//anyone:${token}@`)}/git/${account}/sum.git`,
    '.',
  );
  return directory;
}

beforeAll(async () => {
  site = await Site.create();
  await site.startMail();
  await site.startGateway();
  tokens = { ada: await site.addUser('ada'), bob: await site.addUser('bob') };
  const ada = await Visitor.of(site, 'ada');
  await ada.act('/work/create', { problem: 'sum' });
  desk = new Desk(ada, 'sum');
  await desk.upload({ 'sum.py': 'print("<first>")\n', 'a-sum.in': '1\n' });
  await desk.upload({ 'sum.py': 'print("second")\n' });
  await desk.act('file/a-sum.in/delete');
});
afterAll(() => site.close());

it('gives a real clone the upload history', async () => {
  const directory = await clone(tokens.ada);
  expect((await git(directory, 'log', '--format=%an %s')).trim().split('\n')).toEqual([
    'ada Delete a-sum.in',
    'ada Upload sum.py',
    'ada Upload a-sum.in',
    'ada Upload sum.py',
  ]);
  expect(await readFile(join(directory, 'sum.py'), 'utf8')).toBe('print("second")\n');
  await expect(git(directory, 'push')).rejects.toThrow(/403/);
});

it("refuses another account's clone, and a wrong token", async () => {
  await expect(clone(tokens.bob)).rejects.toThrow(/not found/);
  await expect(clone('epm_wrong')).rejects.toThrow(/Authentication failed/);
  const headers = { Authorization: `Basic ${btoa(`ada:${tokens.ada}`)}` };
  expect((await fetch(`${site.url}/api/v1/account`, { headers })).status).toBe(401);
});

it('shows the difference between any two versions, and restores one', async () => {
  const history = `${desk.path}/history`;
  const ids = [...(await desk.visitor.open(history)).html.matchAll(/to=(\w{40})/g)].map(
    ([, id]) => id,
  );
  const { text, html } = await desk.visitor.open(`${history}?from=${ids[3]}&to=${ids[1]}`);
  expect(text).toMatch(/a-sum.in: added.*- print\("<first>"\).*\+ print\("second"\)/);
  expect(html).not.toContain('<first>');
  expect((await desk.visitor.open(`${history}?to=--output=x`)).status).toBe(404);

  await desk.act('history/restore', { commit: ids[3], name: 'sum.py' });
  await desk.act('history/restore', { commit: ids[2], name: 'a-sum.in' });
  expect([await desk.read('sum.py'), await desk.read('a-sum.in')]).toEqual([
    'print("<first>")\n',
    '1\n',
  ]);
});
