import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROLES } from '../command.js';
import type { Connection, Provider } from '../provider.js';
import { launchBubblewrap, systemMounts } from './bubblewrap.js';
import { diagnoseBubblewrap } from './obstacles.js';
import { connectProcess } from './process-connection.js';
import { hostRunner } from './runner-binary.js';
import { HostSeats } from './seats.js';

/** `start` is given the core that its runner is to pin itself to. */
function onThisHost(
  start: (core: number) => Connection | Promise<Connection>,
): Omit<Provider, 'kind' | 'description' | 'edition' | 'diagnose'> {
  const cores = availableParallelism();
  const seats = new HostSeats(cores);

  async function launch(): Promise<Connection> {
    const { core, leave } = await seats.take();
    try {
      const connection = await start(core);
      return { ...connection, close: () => connection.close().then(leave) };
    } catch (error) {
      leave();
      throw error;
    }
  }

  const nothing = (): Promise<void> => Promise.resolve();
  const identity = `host-${process.arch}`;
  return { identity, cores, launch, check: nothing, removeAbandoned: nothing };
}

export async function bubblewrapProvider(
  bubblewrap: string,
  env: NodeJS.ProcessEnv,
  hidden: readonly string[],
): Promise<Provider> {
  const runner = await hostRunner(env);
  return {
    ...onThisHost((core) => launchBubblewrap({ bubblewrap, runner, hidden }, core)),
    kind: 'bubblewrap',
    description: "bubblewrap, with this host's compilers",
    edition: () => systemMounts(hidden).join(),
    diagnose: diagnoseBubblewrap,
  };
}

export async function unisolatedProvider(env: NodeJS.ProcessEnv): Promise<Provider> {
  const runner = await hostRunner(env);

  async function start(core: number): Promise<Connection> {
    const box = await mkdtemp(join(tmpdir(), 'epm-box-'));
    for (const role of ROLES) await mkdir(join(box, role));
    const connection = connectProcess(runner, ['none', box, '0', String(core)]);
    return {
      ...connection,
      async close() {
        await connection.close();
        await rm(box, { recursive: true, force: true }).catch(() => undefined);
      },
    };
  }

  const description = 'none: programs can read and change whatever this user can';
  return {
    ...onThisHost(start),
    kind: 'none',
    description,
    edition: () => '',
    diagnose: () => null,
  };
}
