import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { createServer, request, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { History } from './index.js';

const run = promisify(execFile);
let root: string;
let history: History;
let server: Server;
let url: string;
let answers: Promise<void>[];

beforeEach(async () => {
  root = await mkdtemp(join(tmpdir(), 'epm-history-'));
  history = new History(join(root, 'history.git'));
  answers = [];
  server = createServer((incoming, response) => {
    const answer = history[incoming.method === 'GET' ? 'advertise' : 'uploadPack'](
      incoming,
      response,
    );
    answers.push(answer);
    answer.catch((error) => response.writeHead(400).end(error.kind));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});

afterEach(async () => {
  server.close().closeAllConnections();
  await rm(root, { recursive: true });
});

async function git(...command: string[]): Promise<string> {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  return (await run('git', command, { cwd: root, env })).stdout.trim();
}

async function put(name: string, text: string | Buffer): Promise<string> {
  const content = Readable.from([Buffer.from(text)]);
  return (await history.commit({ name, content, author: 'ada', subject: `Put ${name}` }))!;
}

async function post(body: string | Buffer, encoding = 'identity'): Promise<string> {
  const headers = { 'Content-Encoding': encoding };
  return (await fetch(`${url}/git-upload-pack`, { method: 'POST', body, headers })).text();
}

const want = (id: string) => `0032want ${id}\n00000009done\n`;

it.each([0, 2])('serves a clone and a later fetch in protocol %i', async (version) => {
  const protocol = ['-c', `protocol.version=${version}`];
  await put('sum.c', 'one\r\n');
  await git(...protocol, 'clone', url, 'clone');
  expect(await readFile(join(root, 'clone/sum.c'), 'utf8')).toBe('one\r\n');
  const id = await put('sum.c', 'two\n');
  await git(...protocol, '-C', 'clone', 'pull', '--ff-only');
  expect(await git('-C', 'clone', 'log', '-1', '--format=%H %ae', 'main')).toBe(
    `${id} ada@epm.invalid`,
  );
  await git('-C', 'clone', 'fsck', '--strict');
  const headers = { 'Git-Protocol': `version=${version}` };
  const advertisement = await fetch(`${url}/info/refs?service=git-upload-pack`, { headers });
  expect(await advertisement.text()).toMatch(version ? /^000eversion 2/ : /^001e# service/);
});

it.each([0, 2])('serves an empty clone in protocol %i, and creates nothing', async (version) => {
  await git('-c', `protocol.version=${version}`, 'clone', url, 'clone');
  expect(await readdir(root)).toEqual(['clone']);
});

it.runIf(process.getuid?.() === 0)('serves a repository that another user owns', async () => {
  await put('a', '1');
  await run('chown', ['-R', '12345', join(root, 'history.git')]);
  const id = await put('a', '2');
  expect(await git('ls-remote', url)).toContain(id);
});

it('refuses a push', async () => {
  await put('a', '1');
  await git('clone', url, 'clone');
  await expect(git('-C', 'clone', 'push', 'origin', 'main:other')).rejects.toThrow();
  await expect(answers.at(-1)).rejects.toMatchObject({ kind: 'forbidden' });
});

it('reads gzip, and refuses requests that are too large or make no sense', async () => {
  const id = await put('a', '1');
  expect(await post(gzipSync(want(id)), 'gzip')).toMatch(/^0008NAK\nPACK/);
  expect(await post(want('1'.repeat(40)))).toContain('not our ref');
  expect(await post(Buffer.alloc(5 << 20))).toBe('too-large');
  expect(await post(gzipSync(Buffer.alloc(5 << 20)), 'gzip')).toBe('too-large');
  expect(await post('nonsense')).toBe('invalid');
  expect(await post(want(id), 'gzip')).toBe('invalid');
  expect(await post(want(id), 'br')).toBe('invalid');
});

it('ends git when the client leaves', async () => {
  const children = async () => {
    const path = `/proc/${process.pid}/task/${process.pid}/children`;
    return (await readFile(path, 'utf8')).split(' ').filter(Boolean);
  };
  const others = await children();
  const serving = async () => (await children()).filter((pid) => !others.includes(pid));
  // More than the sockets can buffer, so that git cannot finish unread.
  const id = await put('big', randomBytes(32 << 20));
  const client = request(`${url}/git-upload-pack`, { method: 'POST' }).end(want(id));
  await once(client, 'response');
  expect(await serving()).toHaveLength(1);
  client.destroy();
  await answers[0];
  await vi.waitFor(async () => expect(await serving()).toEqual([]), { timeout: 60_000 });
});

it('takes a client that leaves in mid-request calmly', async () => {
  const client = request(`${url}/git-upload-pack`, { method: 'POST' }).on('error', () => {});
  client.write('0032want');
  await once(server, 'request');
  client.destroy();
  await expect(answers[0]).resolves.toBeUndefined();
});
