/*
 * The entry point of the fault suite. It runs suite.js in network, mount and process namespaces of
 * its own, under a new /run. So the suite can reach no engine, Redis or address of the host, and
 * however it ends, the kernel ends its processes and removes its links and mounts.
 */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, existsSync, readFileSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { findEngine } from '../../dist/libs/sandbox/src/docker/engine.js';
import { ensureImage, imageTag } from '../../dist/libs/sandbox/src/docker/image.js';
import { watchInterruption } from '../../setup/interruption.js';
import { withLock } from '../../setup/lock.js';
import { signalStatus } from '../../setup/supervise.js';
import { FAULT_TOOLS, missingTools } from '../../setup/tools.js';
import { EXIT, HOME, IMAGE_ARCHIVE, IMAGE_STAMP, say } from './home.js';
import { parseOptions } from './options.js';

const SUITE = fileURLToPath(new URL('suite.js', import.meta.url));
const NAMESPACES = ['--net', '--mount', '--pid', '--fork', '--kill-child', '--mount-proc'];
/** The shell stays as process 1, since Node would not reap the engine's orphans. */
const INIT = 'mount -t tmpfs tmpfs /run && "$@"; exit $?';
const TRIAL = 'mount -t tmpfs tmpfs /run && ip link add name one type veth peer name two';

// `su` and cron leave out sbin, where Debian keeps ip.
process.env.PATH += ':/usr/sbin:/sbin';

function checkHost() {
  if (process.platform !== 'linux' || process.getuid() !== 0) {
    throw new Error('Only root on Linux can run the suite: it makes namespaces and mounts.');
  }
  const [missing] = missingTools(FAULT_TOOLS);
  if (missing) throw new Error(`Missing: ${missing.name}. "npm run faults" installs it.`);
  const trial = spawnSync('unshare', [...NAMESPACES, 'sh', '-c', TRIAL], { encoding: 'utf8' });
  if (trial.status !== 0) {
    const cause = trial.error?.message ?? trial.stderr.trim().split('\n')[0];
    throw new Error(`This host does not allow the namespaces that the suite needs: ${cause}`);
  }
}

/** The suite's engine has no network to build with, so it is handed the image of the host's. */
async function exportImage(signal) {
  if (existsSync(IMAGE_STAMP) && readFileSync(IMAGE_STAMP, 'utf8') === imageTag()) return;
  const engine = await findEngine(process.env);
  if (!engine) throw new Error('No Docker engine answers that could supply the sandbox image.');
  await ensureImage(engine, say, signal);
  say('Copying the sandbox image; later runs keep it');
  const partial = `${IMAGE_ARCHIVE}.partial`;
  const image = await engine.docker.getImage(imageTag()).get();
  await pipeline(image, createWriteStream(partial), { signal });
  await rename(partial, IMAGE_ARCHIVE);
}

/** The suite stops when its input closes, which also happens if this process dies of SIGKILL. */
async function runSuite(args, { stop, force }) {
  stop.throwIfAborted();
  const suite = ['sh', '-c', INIT, 'init', process.execPath, SUITE, ...args];
  // The file lock outlasts ours where a suite is still stopping after such a death.
  const child = spawn('flock', [join(HOME, 'lock'), 'unshare', ...NAMESPACES, ...suite], {
    stdio: ['pipe', 'inherit', 'inherit'],
    detached: true,
  });
  stop.addEventListener('abort', () => child.stdin.destroy());
  force.addEventListener('abort', () => process.kill(-child.pid, 'SIGKILL'));
  const [status] = await once(child, 'exit');
  stop.throwIfAborted();
  return status ?? EXIT.failed;
}

async function main(args) {
  const interruption = watchInterruption();
  const { stop } = interruption;
  try {
    parseOptions(args);
    checkHost();
    await mkdir(HOME, { recursive: true });
    return await withLock(HOME, stop, async () => {
      await exportImage(stop);
      return runSuite(args, interruption);
    });
  } catch (error) {
    if (stop.aborted) return signalStatus(stop.reason);
    say(error.message);
    return EXIT.cannotRun;
  }
}

process.exit(await main(process.argv.slice(2)));
