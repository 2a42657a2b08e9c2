import type Docker from 'dockerode';
import { randomId } from '#libs/names';
import type { Owner } from '../provider.js';
import { OWNER_LABEL } from './container-spec.js';
import { engineDeadline, removeContainer } from './container.js';

const SITE_LABEL = 'epm.site';
const WORKER_LABEL = 'epm.worker';
const LAUNCH_LABEL = 'epm.launch';

/** No live worker takes this long between making a container and starting it. */
const ABANDONED_AFTER_SECONDS = 180;
/** Long enough for every live worker to report again to a Redis that came back empty. */
const SILENT_FOR_MS = 8000;

/**
 * A container ends by itself when its worker's stream closes. That fails for one that never
 * started, and for one that outlives a restart of its engine; the janitor removes those.
 */
export class Janitor {
  private readonly worker: string;
  private readonly inUse = new Set<string>();
  private silentSince = new Map<string, number>();

  constructor(
    private readonly docker: Docker,
    private readonly owner?: Owner,
  ) {
    this.worker = owner?.worker ?? randomId();
  }

  /** The labels for a new container, which is left alone until it is released. */
  enrol(): { labels: Record<string, string>; release: () => void } {
    const launch = randomId();
    this.inUse.add(launch);
    const site = this.owner?.site ?? '';
    return {
      labels: { [SITE_LABEL]: site, [WORKER_LABEL]: this.worker, [LAUNCH_LABEL]: launch },
      release: () => void this.inUse.delete(launch),
    };
  }

  async removeAbandoned(): Promise<void> {
    const filters = { label: [OWNER_LABEL] };
    const abortSignal = engineDeadline();
    const containers = await this.docker.listContainers({ all: true, filters, abortSignal });
    const dead = await this.findDead(containers);
    for (const { Id, Created, State, Labels } of containers) {
      const worker = Labels[WORKER_LABEL] ?? '';
      const isReleased = worker === this.worker && !this.inUse.has(Labels[LAUNCH_LABEL] ?? '');
      const isStale =
        ['created', 'exited', 'dead'].includes(State) &&
        Date.now() / 1000 - Created > ABANDONED_AFTER_SECONDS;
      if (isReleased || isStale || dead.has(worker))
        await removeContainer(this.docker.getContainer(Id));
    }
  }

  /** The site's other workers that have had no heartbeat at any look for a while. */
  private async findDead(containers: Docker.ContainerInfo[]): Promise<Set<string>> {
    const ofSite = containers.filter(({ Labels }) => Labels[SITE_LABEL] === this.owner?.site);
    const workers = new Set(ofSite.flatMap(({ Labels }) => Labels[WORKER_LABEL] ?? []));
    workers.delete(this.worker);
    const now = performance.now();
    const since = new Map<string, number>();
    for (const worker of workers) {
      if (await this.owner?.isSilent(worker).catch(() => false))
        since.set(worker, this.silentSince.get(worker) ?? now);
    }
    this.silentSince = since;
    return new Set([...since].filter(([, time]) => now - time > SILENT_FOR_MS).map(([id]) => id));
  }
}
