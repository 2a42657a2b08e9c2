/* Builds the guests' disks, and keeps them while what they are made from stays the same. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { aptTargets, debianSources } from '../../dist/libs/sandbox/src/docker/bootstrap.js';
import { findEngine } from '../../dist/libs/sandbox/src/docker/engine.js';
import { ensureFirstImage, firstImageTag } from '../../dist/libs/sandbox/src/docker/image.js';
import { stopping } from '../support/waiting.js';
import { HOME, LOGS, say } from './home.js';

/** The first Debian whose kernel and AppArmor know the rule that Ubuntu 24.04 needs. */
const SUITE = 'trixie';
const NAMESPACES = ['--mount', '--net', '--pid', '--fork', '--kill-child'];

const script = (name) => fileURLToPath(new URL(`guest/${name}`, import.meta.url));

async function run([program, ...args], input) {
  const logFile = join(LOGS, 'disks.log');
  const log = openSync(logFile, 'a');
  const child = spawn(program, args, {
    stdio: [input ? 'pipe' : 'ignore', log, log],
    signal: stopping.signal,
  });
  const ended = once(child, 'exit');
  // The exit status says more than a broken pipe would.
  if (input) pipeline(input, child.stdin).catch(() => undefined);
  const [status] = await ended;
  if (status !== 0) throw new Error(`a guest's disk could not be made; see ${logFile}`);
}

async function unlessMadeFrom(name, ingredients, make) {
  const stamp = join(HOME, `${name}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === ingredients) return;
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, ingredients);
}

export async function prepareDisks() {
  const recipe = SUITE + readFileSync(script('make-root.sh'), 'utf8');
  await unlessMadeFrom('root', recipe, async () => {
    say(`making a Debian ${SUITE} root for the guests; later runs keep it`);
    const sources = debianSources(await aptTargets(), SUITE);
    await run(['unshare', '--mount', 'sh', script('make-root.sh'), HOME, SUITE, ...sources]);
  });
  await unlessMadeFrom('engine', recipe + firstImageTag(), async () => {
    const engine = await findEngine(process.env);
    if (!engine) throw new Error('No Docker engine answers that could supply the sandbox image.');
    await ensureFirstImage(engine, say, stopping.signal);
    say("copying the sandbox image to the guests' engine");
    const image = await engine.docker.getImage(firstImageTag()).get();
    await run(['unshare', ...NAMESPACES, 'sh', script('load-image.sh'), HOME], image);
  });
}

/** A copy of a directory that, unlike the other disks, keeps what a guest writes. */
export async function newDataDisk(directory) {
  const path = join(HOME, 'data.img');
  rmSync(path, { force: true });
  await run(['mke2fs', '-q', '-t', 'ext4', '-d', directory, path, '512M']);
  return path;
}
