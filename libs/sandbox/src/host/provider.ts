import { randomInt } from 'node:crypto';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROLES } from '../command.js';
import type { Connection, Provider } from '../provider.js';
import { launchBubblewrap } from './bubblewrap.js';
import { connectProcess } from './process-connection.js';
import { hostRunner } from './runner-binary.js';

const onThisHost = {
  identity: `host-${process.arch}`,
  cores: availableParallelism(),
  check: (): Promise<void> => Promise.resolve(),
  removeAbandoned: (): Promise<void> => Promise.resolve(),
};

// Workers that share a host and use few slots should not all crowd onto core 0.
const firstCore = randomInt(onThisHost.cores);
const coreOf = (slot: number): number => (firstCore + slot) % onThisHost.cores;

export async function bubblewrapProvider(
  bubblewrap: string,
  env: NodeJS.ProcessEnv,
  hidden: readonly string[],
): Promise<Provider> {
  const runner = await hostRunner(env);
  return {
    ...onThisHost,
    kind: 'bubblewrap',
    description: "bubblewrap, with this host's compilers",
    launch: (slot) =>
      Promise.resolve(launchBubblewrap({ bubblewrap, runner, hidden }, coreOf(slot))),
  };
}

export async function unisolatedProvider(env: NodeJS.ProcessEnv): Promise<Provider> {
  const runner = await hostRunner(env);

  async function launch(slot: number): Promise<Connection> {
    const box = await mkdtemp(join(tmpdir(), 'epm-box-'));
    for (const role of ROLES) await mkdir(join(box, role));
    const connection = connectProcess(runner, ['none', box, '0', String(coreOf(slot))]);
    return {
      ...connection,
      async close() {
        await connection.close();
        await rm(box, { recursive: true, force: true }).catch(() => undefined);
      },
    };
  }

  const description = 'none: programs can read and change whatever this user can';
  return { ...onThisHost, kind: 'none', description, launch };
}
