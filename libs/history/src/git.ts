import { spawn } from 'node:child_process';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { hasCode, HostFault } from '#libs/errors';
import { gitEnvironment } from './environment.js';
import { requireVersion } from './version.js';

const MAX_COMPLAINT_LENGTH = 4096;

const DISK_FAULTS = Object.entries({
  ENOSPC: /No space left on device|Out of diskspace/,
  EDQUOT: /quota exceeded/i,
  EROFS: /Read-only file system/,
  EIO: /(Input\/output|I\/O) error/,
  ESTALE: /Stale (NFS )?file handle/,
});

/** Git ran and failed. A disk fault has the code that Node would have given it. */
export class GitFailure extends Error {
  override readonly name = 'GitFailure';
  readonly code: string | undefined;

  constructor(command: string, complaint: string) {
    super(`git ${command} failed: ${complaint}`);
    this.code = DISK_FAULTS.find(([, pattern]) => pattern.test(complaint))?.[0];
  }
}

type Command = [name: string, ...arguments: string[]];

interface Options {
  input?: string | Uint8Array | Readable;
  environment?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
}

/** Git's output. It starts on the first read, and is ended if the reader stops early. */
export async function* streamGit(
  directory: string,
  command: Command,
  options: Options = {},
): AsyncGenerator<Buffer, void> {
  const environment = { ...gitEnvironment(directory, await gitVersion()), ...options.environment };
  yield* run(command, { ...options, environment });
}

let known: { path: string | undefined; version: string } | undefined;

/** Only a good answer is remembered, so that installing git needs no restart. */
async function gitVersion(): Promise<string> {
  const path = process.env.PATH;
  if (known && known.path === path) return known.version;
  const output = await buffer(run(['version'], { environment: { PATH: path } }));
  known = { path, version: requireVersion(output.toString()) };
  return known.version;
}

async function* run(
  command: Command,
  { input, environment, signal }: Options,
): AsyncGenerator<Buffer, void> {
  signal?.throwIfAborted();
  const child = spawn('git', command, {
    // Our own working directory may be gone, which would read as a missing binary.
    cwd: '/',
    env: environment,
    signal,
  });
  let complaint = '';
  const failure = new Promise<Error | null>((resolve) => {
    child.on('error', (error) => resolve(hasCode(error, 'ENOENT') ? missingGit() : error));
    child.on('close', (status, killer) => {
      const cause = complaint.trim() || `ended with ${killer ?? `status ${String(status)}`}`;
      resolve(status === 0 ? null : new GitFailure(command[0], cause));
    });
  });
  // A child that could not be started may have no pipes.
  if (child.pid !== undefined) {
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(-MAX_COMPLAINT_LENGTH);
    });
    // If git stops reading, its status says why.
    child.stdin.on('error', () => undefined);
    if (input instanceof Readable) input.pipe(child.stdin);
    else child.stdin.end(input);
    let drained = false;
    try {
      yield* child.stdout as AsyncIterable<Buffer>;
      drained = true;
    } finally {
      // SIGTERM, so that git ends its own children and removes its locks.
      if (!drained) child.kill();
    }
  }
  const error = await failure;
  if (error) throw error;
}

/** The whole output of a command that prints little, without its last line end. */
export async function git(directory: string, command: Command, options?: Options): Promise<string> {
  const output = await buffer(streamGit(directory, command, options));
  return output.toString().replace(/\n$/, '');
}

function missingGit(): HostFault {
  return new HostFault(
    'git is not on the PATH, and the history of uploads needs it. ' +
      'Install it (on Debian: sudo apt-get install git).',
  );
}
