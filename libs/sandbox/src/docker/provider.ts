import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { HostFault, messageOf } from '#libs/errors';
import type { Connection, Provider } from '../provider.js';
import { OWNER_LABEL } from './container-spec.js';
import { removeContainer, startContainer } from './container.js';
import type { Engine } from './engine.js';
import { ensureImage } from './image.js';

const infoSchema = z.object({
  NCPU: z.number().positive(),
  MemoryLimit: z.boolean(),
  PidsLimit: z.boolean(),
  CPUSet: z.boolean(),
});

/**
 * The kernel counts a user's processes across containers, so each container takes its own users:
 * a block from a range that rootless engines can map too.
 */
const UID_BLOCKS = { first: 20_000, size: 4, count: 10_000 };
let nextUidBlock = randomInt(UID_BLOCKS.count);

/** No live worker takes this long between making a container and starting it. */
const ABANDONED_AFTER_SECONDS = 180;

export async function dockerProvider(
  engine: Engine,
  report: (line: string) => void,
): Promise<Provider> {
  const { docker } = engine;
  const info = infoSchema.parse(await docker.info());
  if (!info.MemoryLimit || !info.PidsLimit) {
    throw new HostFault(
      `The Docker engine at ${engine.address} cannot limit memory and processes. ` +
        'Enable the memory and pids cgroup controllers for it, or set EPM_SANDBOX=bubblewrap.',
    );
  }
  const image = await ensureImage(engine, report);

  async function launch(core: number, cpuset = info.CPUSet): Promise<Connection> {
    const firstUid = UID_BLOCKS.first + (nextUidBlock++ % UID_BLOCKS.count) * UID_BLOCKS.size;
    try {
      return await startContainer(docker, { image, core, cpuset, firstUid });
    } catch (error) {
      // An engine that is itself confined has other core numbers than 0 to NCPU - 1.
      if (cpuset && /CPUs are not available|cpuset/i.test(messageOf(error))) {
        return launch(core, false);
      }
      throw error;
    }
  }

  async function removeAbandoned(): Promise<void> {
    const filters = { label: [OWNER_LABEL], status: ['created', 'exited', 'dead'] };
    for (const { Id, Created } of await docker.listContainers({ all: true, filters })) {
      const abandoned = Date.now() / 1000 - Created > ABANDONED_AFTER_SECONDS;
      if (abandoned) await removeContainer(docker.getContainer(Id));
    }
  }

  return {
    kind: 'docker',
    description: `Docker ${engine.version} at ${engine.address}`,
    identity: image,
    cores: info.NCPU,
    launch,
    removeAbandoned,
  };
}
