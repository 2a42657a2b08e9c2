import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { HostFault, messageOf } from '#libs/errors';
import { inTime } from '#libs/runtime';
import type { Connection, Owner, Provider } from '../provider.js';
import { startContainer } from './container.js';
import type { Engine } from './engine.js';
import { ensureImage, findFirstImage, findImage } from './image.js';
import { Janitor } from './janitor.js';
import { type Seat, Seats } from './seats.js';

const infoSchema = z.object({
  NCPU: z.number().positive(),
  MemoryLimit: z.boolean(),
  PidsLimit: z.boolean(),
  CPUSet: z.boolean(),
  CgroupVersion: z.string().optional(),
  DockerRootDir: z.string().default(''),
  OperatingSystem: z.string().default(''),
});

/**
 * The kernel counts a user's processes across containers, so each container takes its own users:
 * a block from a range that rootless engines can map too.
 */
const UID_BLOCKS = { first: 20_000, size: 4, count: 10_000 };
let nextUidBlock = randomInt(UID_BLOCKS.count);

const PING_MS = 10_000;

export async function dockerProvider(
  engine: Engine,
  report: (line: string) => void,
  owner?: Owner,
): Promise<Provider> {
  const { docker } = engine;
  const info = infoSchema.parse(await docker.info());
  if (!info.MemoryLimit || !info.PidsLimit) {
    throw new HostFault(
      `The Docker engine at ${engine.address} cannot limit memory and processes. ` +
        'Enable the memory and pids cgroup controllers for it, or set EPM_SANDBOX=bubblewrap.',
    );
  }
  // The snap's root can be moved, but it always runs on a base of Ubuntu Core.
  const isSnap =
    info.DockerRootDir.startsWith('/var/snap/') || info.OperatingSystem.startsWith('Ubuntu Core');
  let wholeImage = await findImage(engine);
  const firstImage =
    wholeImage ??
    (await findFirstImage(engine)) ??
    (wholeImage = await ensureImage(engine, report));
  const image = (): string => wholeImage ?? firstImage;
  const janitor = new Janitor(docker, owner);
  const seats = new Seats(docker, info.NCPU);

  async function start(seat: Seat, leave: () => void, cpuset = info.CPUSet): Promise<Connection> {
    const firstUid = UID_BLOCKS.first + (nextUidBlock++ % UID_BLOCKS.count) * UID_BLOCKS.size;
    const { labels, release } = janitor.enrol();
    const hasCgroupV2 = info.CgroupVersion === '2';
    const plan = { ...seat, image: image(), cpuset, hasCgroupV2, isSnap, firstUid, labels };
    try {
      return await startContainer(docker, plan, () => {
        release();
        leave();
      });
    } catch (error) {
      release();
      // An engine that is itself confined has other core numbers than 0 to NCPU - 1.
      if (cpuset && /CPUs are not available|cpuset/i.test(messageOf(error))) {
        return start(seat, leave, false);
      }
      throw error;
    }
  }

  async function check(): Promise<void> {
    const complaint = `no answer in ${PING_MS / 1000} s`;
    await inTime(PING_MS, complaint, docker.ping()).catch((cause: unknown) => {
      const message = `The Docker engine at ${engine.address} does not answer: ${messageOf(cause)}`;
      throw new HostFault(message, { cause });
    });
    wholeImage ??= await findImage(engine);
  }

  function diagnose(words: string): HostFault | null {
    if (!/exec.*operation not permitted/i.test(words)) return null;
    return new HostFault(
      `The Docker engine at ${engine.address} may start no program: ${words}. AppArmor does that ` +
        'to an engine that is itself confined. Install the package docker.io in its place, or set ' +
        'EPM_SANDBOX=bubblewrap.',
    );
  }

  return {
    kind: 'docker',
    description: `Docker ${engine.version}${isSnap ? ' from the snap' : ''} at ${engine.address}`,
    identity: firstImage,
    cores: info.NCPU,
    launch: () => seats.take(start),
    edition: image,
    diagnose,
    check,
    removeAbandoned: () => janitor.removeAbandoned(),
  };
}
