import { lookup } from 'node:dns/promises';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { messageOf } from '#libs/errors';
import { SUITE, bootstrapDebian } from './bootstrap.js';
import type { Engine } from './engine.js';
import { type Report, followProgress, imageId } from './image-api.js';

const OFFICIAL_BASE = `debian:${SUITE}-slim`;
const LOCAL_BASE = `epm-base:${SUITE}`;

const LOOKUP_MS = 3000;
const PULL_SILENCE_MS = 20_000;

/** What choosing a base needs of this host, besides the engine. */
export interface BaseHost {
  resolves(hostname: string): Promise<boolean>;
  bootstrap: typeof bootstrapDebian;
}

const thisHost: BaseHost = {
  resolves: (hostname) =>
    Promise.race([
      lookup(hostname).then(
        () => true,
        () => false,
      ),
      sleep(LOOKUP_MS, false, { ref: false }),
    ]),
  bootstrap: bootstrapDebian,
};

const registryInfo = z.object({
  IndexServerAddress: z.string().optional(),
  HttpsProxy: z.string().optional(),
  RegistryConfig: z.object({ Mirrors: z.array(z.string()).nullish() }).nullish(),
});

/** The name of a Debian base image that the engine holds, pulled or made if it held none. */
export async function ensureBase(
  engine: Engine,
  report: Report,
  signal?: AbortSignal,
  host = thisHost,
): Promise<string> {
  // Ours first: the cached layers of earlier builds lie on it.
  for (const name of [LOCAL_BASE, OFFICIAL_BASE]) {
    if (await imageId(engine, name)) return name;
  }
  if (await registryInReach(engine, host)) {
    report(`Pulling ${OFFICIAL_BASE}`);
    try {
      await pull(engine, signal);
      return OFFICIAL_BASE;
    } catch (error) {
      signal?.throwIfAborted();
      report(`The pull failed: ${messageOf(error)}`);
    }
  }
  report('No image registry can be used; making a Debian base image with mmdebstrap');
  const directory = await mkdtemp(join(tmpdir(), 'epm-base-'));
  try {
    // Through a file, not a pipe: a bootstrap that fails half-way must not become an image.
    const tarFile = join(directory, 'base.tar');
    await host.bootstrap(tarFile, report, signal);
    const options = { repo: LOCAL_BASE, abortSignal: signal };
    await followProgress(await engine.docker.importImage(tarFile, options));
    return LOCAL_BASE;
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

/** A closed network rarely resolves the registry's name, which spares waiting for a pull. */
async function registryInReach(engine: Engine, host: BaseHost): Promise<boolean> {
  const info = registryInfo.parse(await engine.docker.info());
  if (info.HttpsProxy) return true;
  const hostnames = [info.IndexServerAddress ?? '', ...(info.RegistryConfig?.Mirrors ?? [])]
    .filter((url) => URL.canParse(url))
    .map((url) => new URL(url).hostname);
  return (await Promise.all(hostnames.map((name) => host.resolves(name)))).includes(true);
}

/** A slow pull goes on; a silent one, as behind a firewall that drops packets, is given up. */
async function pull(engine: Engine, signal?: AbortSignal): Promise<void> {
  const stalled = new AbortController();
  const silence = setTimeout(() => stalled.abort(), PULL_SILENCE_MS);
  const abortSignal = AbortSignal.any([stalled.signal, ...(signal ? [signal] : [])]);
  try {
    const reply = await engine.docker.createImage({ fromImage: OFFICIAL_BASE, abortSignal });
    await followProgress(reply, () => silence.refresh());
  } catch (error) {
    throw stalled.signal.aborted ? new Error('the registry does not answer') : error;
  } finally {
    clearTimeout(silence);
  }
}
