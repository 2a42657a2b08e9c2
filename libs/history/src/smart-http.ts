/* The fetching half of git's smart HTTP protocol; see gitprotocol-http(5). */
import { once } from 'node:events';
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDiskFault, Refusal } from '#libs/errors';
import { GitFailure, streamGit } from './git.js';
import { exists, initialise } from './repository.js';
import { readBody } from './request-body.js';

const SERVICE_HEADING = '001e# service=git-upload-pack\n0000';
/** Git sends keep-alives while it works, so silence means a client that has stopped. */
const IDLE_LIMIT_MS = 120_000;

export async function advertise(
  directory: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const query = new URLSearchParams(request.url?.split('?')[1]);
  if (query.get('service') !== 'git-upload-pack') {
    throw new Refusal('forbidden', 'A history can be cloned and fetched. To change it, upload.');
  }
  const protocol = protocolOf(request);
  await whileConnected(response, (signal) =>
    withRepository(directory, (path, trust) => {
      const output = streamGit(
        path,
        ['upload-pack', '--strict', '--stateless-rpc', '--advertise-refs', path],
        { environment: { ...trust, GIT_PROTOCOL: protocol }, signal },
      );
      const heading = protocol === 'version=2' ? '' : SERVICE_HEADING;
      return send(response, 'advertisement', heading, output, signal);
    }),
  );
}

export async function uploadPack(
  directory: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  await whileConnected(response, async (signal) => {
    const input = await readBody(request);
    await withRepository(directory, async (path, trust) => {
      const output = streamGit(path, ['upload-pack', '--strict', '--stateless-rpc', path], {
        input,
        environment: { ...trust, GIT_PROTOCOL: protocolOf(request) },
        signal,
      });
      try {
        await send(response, 'result', '', output, signal);
      } catch (error) {
        if (!(error instanceof GitFailure) || isDiskFault(error)) throw error;
        // Once it has begun to answer, git tells the client of a failure in the answer itself.
        if (!response.headersSent) throw new Refusal('invalid', 'That is not a git fetch request.');
      }
    });
  });
}

function protocolOf(request: IncomingMessage): 'version=0' | 'version=2' {
  const wishes = String(request.headers['git-protocol']).split(':');
  return wishes.includes('version=2') ? 'version=2' : 'version=0';
}

/** Aborts `work` when the client leaves, which is not an error. Ends any answer that has begun. */
async function whileConnected(
  response: ServerResponse,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  if (response.destroyed) return;
  const departure = new AbortController();
  response.once('close', () => departure.abort());
  response.setTimeout(IDLE_LIMIT_MS, () => response.destroy());
  try {
    await work(departure.signal);
  } catch (error) {
    if (!departure.signal.aborted) throw error;
  } finally {
    if (response.headersSent) response.end();
  }
}

/**
 * Stands an empty repository in for one that has not been made yet. `trust` is the environment in
 * which git serves another user's repository: before 2.38, it takes safe.directory only from a file.
 */
async function withRepository(
  directory: string,
  use: (path: string, trust?: NodeJS.ProcessEnv) => Promise<void>,
): Promise<void> {
  const isMade = await exists(directory);
  if (isMade && (await stat(directory)).uid === process.geteuid?.()) return use(directory);
  const temporary = await mkdtemp(join(tmpdir(), 'epm-history-'));
  try {
    if (isMade) {
      const settings = join(temporary, 'settings');
      await writeFile(settings, '[safe]\ndirectory = *\n');
      await use(directory, { GIT_CONFIG_GLOBAL: settings });
    } else {
      await initialise(temporary);
      await use(temporary);
    }
  } finally {
    await rm(temporary, { recursive: true, force: true });
  }
}

async function send(
  response: ServerResponse,
  kind: 'advertisement' | 'result',
  heading: string,
  output: AsyncGenerator<Buffer, void>,
  signal: AbortSignal,
): Promise<void> {
  // Until git has said something, a failure can still become an error page.
  const first = await output.next();
  try {
    response.writeHead(200, {
      'Content-Type': `application/x-git-upload-pack-${kind}`,
      'Cache-Control': 'no-store',
    });
    response.write(heading);
    if (!first.done) response.write(first.value);
    for await (const chunk of output) {
      if (!response.write(chunk)) await once(response, 'drain', { signal });
    }
  } finally {
    await output.return();
  }
}
