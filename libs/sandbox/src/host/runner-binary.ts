import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { hasCode, HostFault, messageOf } from '#libs/errors';
import { PACKAGE_ROOT } from '../package-root.js';

const SOURCES = join(PACKAGE_ROOT, 'docker', 'runner');

/** The path of a runner for this host, compiled on first use and kept in the user's cache. */
export async function hostRunner(env: NodeJS.ProcessEnv): Promise<string> {
  const names = (await readdir(SOURCES)).sort();
  const hash = createHash('sha256').update(process.arch);
  for (const name of names) hash.update(await readFile(join(SOURCES, name)));

  const directory = await cacheDirectory(env);
  const path = join(directory, `runner-${hash.digest('hex').slice(0, 16)}`);
  if (existsSync(path)) return path;

  const draft = `${path}.${process.pid}`;
  const sources = names.filter((name) => name.endsWith('.c'));
  try {
    await promisify(execFile)('gcc', ['-O2', '-o', draft, ...sources], { cwd: SOURCES });
  } catch (cause) {
    const reason = hasCode(cause, 'ENOENT') ? 'gcc is not installed' : messageOf(cause);
    throw new HostFault(`Cannot compile the runner: ${reason}. Run "epm setup".`, { cause });
  }
  await rename(draft, path);
  return path;
}

async function cacheDirectory(env: NodeJS.ProcessEnv): Promise<string> {
  try {
    const directory = join(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'epm');
    await mkdir(directory, { recursive: true });
    return directory;
  } catch {
    // A service account may have no home.
    const directory = await mkdtemp(join(tmpdir(), 'epm-runner-'));
    process.once('exit', () => rmSync(directory, { recursive: true, force: true }));
    return directory;
  }
}
