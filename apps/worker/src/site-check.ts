import { HostFault } from '#libs/errors';
import { type JobQueue, listSites, proveVolume } from '#libs/jobs';
import type { SiteNotice, VolumeProof } from '#libs/jobs';
import { EPM_VERSION } from '#libs/runtime';
import { DATA_FORMAT, type Store } from '#libs/store';

const PROOF_LASTS_MS = 60_000;

/** A refused worker has the wrong data; a waiting one cannot tell yet. Neither takes jobs. */
export type Standing =
  { kind: 'admitted'; differences: string[] } | { kind: 'refused' | 'waiting'; reason: string };

export function standingOf(facts: {
  root: string;
  siteId: string;
  sites: readonly SiteNotice[];
  proof: VolumeProof;
  /** A gateway has seen this worker's token before. */
  wasProven: boolean;
}): Standing {
  const { root, siteId, sites, proof, wasProven } = facts;
  const gateways = sites.filter(({ id }) => id === siteId);
  const newer = gateways.find(({ format }) => format > DATA_FORMAT);
  if (newer) {
    const reason =
      `The site's gateways (EPM ${newer.version}) use data format ${newer.format}, newer than ` +
      `this worker's format ${DATA_FORMAT}. Upgrade EPM on this host.`;
    return { kind: 'refused', reason };
  }
  if (proof === 'not-shared') {
    const reason =
      `${root} is a copy of the site's data directory, not the live volume: the gateways do not ` +
      'see what is written there. Mount their volume, and name it in EPM_DATA.';
    return { kind: 'refused', reason };
  }

  const differences = gateways
    .filter(({ version }) => version !== EPM_VERSION)
    .map(({ version }) => `EPM is ${EPM_VERSION} here, but ${version} on a gateway.`);
  if (proof === 'shared' || wasProven) return { kind: 'admitted', differences };
  if (proof === 'unanswered' && gateways.length > 0)
    return { kind: 'waiting', reason: `No gateway has said yet whether it shares ${root}.` };
  if (gateways.length === 0 && sites.length > 0) {
    const others = [...new Set(sites.map(({ id }) => id))].join(', ');
    const reason =
      `${root} holds site ${siteId}, but the gateways on this Redis serve only ${others}. ` +
      "Start this site's gateway, or name the right volume in EPM_DATA.";
    return { kind: 'waiting', reason };
  }
  // Harmless on a copy: the live volume keeps each job until its result is there.
  const unproven = `No gateway is up to confirm that ${root} is the live volume.`;
  return { kind: 'admitted', differences: [...differences, unproven] };
}

/** Whether this worker has the data of the site whose queue it serves. */
export class SiteCheck {
  standing: Standing = { kind: 'waiting', reason: 'Redis has not answered yet.' };
  private provenAt: number | null = null;

  constructor(
    private readonly root: string,
    private readonly store: Store,
    private readonly queue: JobQueue,
  ) {}

  /** The standing stays as it is while Redis or the disk fails. */
  async renew(): Promise<void> {
    const { root, store, queue, provenAt } = this;
    const isFresh = provenAt !== null && performance.now() - provenAt < PROOF_LASTS_MS;
    try {
      const sites = await listSites(queue);
      const proof = isFresh ? 'shared' : await proveVolume(root, store, queue);
      if (proof === 'shared' && !isFresh) this.provenAt = performance.now();
      if (proof === 'not-shared') this.provenAt = null;
      // A copy does not become the live volume by its gateways' going away.
      if (this.standing.kind === 'refused' && proof !== 'shared') return;
      const wasProven = this.provenAt !== null;
      this.standing = standingOf({ root, siteId: store.siteId, sites, proof, wasProven });
    } catch {
      // Each of the two has a report of its own.
    }
  }

  async refuseIfWrong(): Promise<void> {
    await this.renew();
    if (this.standing.kind === 'refused') throw new HostFault(this.standing.reason);
  }
}
