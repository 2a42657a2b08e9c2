import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type Dockerode from 'dockerode';
import { z } from 'zod';
import { hasCode, HostFault, messageOf } from '#libs/errors';

export interface Engine {
  /** Pinned to one API version. It has no socket time-out: attach streams idle for hours. */
  docker: Dockerode;
  /** In the form of `DOCKER_HOST`. */
  address: string;
  /** The engine's release, such as `20.10.24`. */
  version: string;
}

/** An address that gave no engine. One that is starting takes connections, and answers none yet. */
export interface Miss {
  address: string;
  state: 'absent' | 'forbidden' | 'starting' | 'podman';
}

export const PRIVATE_RUN_DIRECTORY = '/run/epm';

export const PROBE_MS = 4000;

/** API 1.44: the oldest that Docker 29.0 speaks. Docker 20.10 ends at 1.41. */
const PREFERRED_API_MINOR = 44;

const apiMinor = z
  .string()
  .regex(/^1\.\d+$/)
  .transform((version) => Number(version.slice(2)));

const versionReply = z.object({
  Version: z.string(),
  ApiVersion: apiMinor,
  MinAPIVersion: apiMinor.default(0),
  Components: z.array(z.object({ Name: z.string() })).catch([]),
});

/** The first engine that answers, or null. A malformed `DOCKER_HOST` is a `HostFault`. */
export async function findEngine(env: NodeJS.ProcessEnv): Promise<Engine | null> {
  return firstAnswering(engineAddresses(env), env);
}

/** Where to look for an engine, best first. */
export function engineAddresses(env: NodeJS.ProcessEnv): string[] {
  if (env.DOCKER_HOST) return [env.DOCKER_HOST];
  const userRunDirectory = env.XDG_RUNTIME_DIR || `/run/user/${process.getuid?.() ?? 0}`;
  return ['/var/run', userRunDirectory, PRIVATE_RUN_DIRECTORY].map(socketAddress);
}

export function socketAddress(directory: string): string {
  return `unix://${join(directory, 'docker.sock')}`;
}

export async function firstAnswering(
  addresses: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<Engine | null> {
  const found = await probe(addresses, env, PROBE_MS);
  return Array.isArray(found) ? null : found;
}

/** The first engine that answers, or why each did not. Asks all at once: hung ones cost one wait. */
export async function probe(
  addresses: string[],
  env: NodeJS.ProcessEnv,
  patienceMs: number,
): Promise<Engine | Miss[]> {
  const clients = await Promise.all(
    addresses.map(async (address) => ({ address, docker: await connect(address, env) })),
  );
  const giveUp = new AbortController();
  const deadline = setTimeout(() => giveUp.abort(), patienceMs);
  try {
    const probes = clients.map(({ address, docker }) => ({
      address,
      answer: askVersion(docker, giveUp.signal),
    }));
    const misses: Miss[] = [];
    for (const { address, answer } of probes) {
      const reply = versionReply.safeParse(await answer);
      if (!reply.success) {
        misses.push({ address, state: stateAfter(await answer) });
        continue;
      }
      const { Version, ApiVersion, MinAPIVersion, Components } = reply.data;
      if (Components.some(({ Name }) => Name.startsWith('Podman'))) {
        misses.push({ address, state: 'podman' });
        continue;
      }
      const minor = Math.min(ApiVersion, Math.max(MinAPIVersion, PREFERRED_API_MINOR));
      return { docker: await connect(address, env, `v1.${minor}`), address, version: Version };
    }
    return misses;
  } finally {
    clearTimeout(deadline);
    giveUp.abort();
  }
}

/** The reply, the error, or null where time ran out. */
function askVersion(docker: Dockerode, abortSignal: AbortSignal): Promise<unknown> {
  // Dialled directly, because the typings of `version()` lack the abort signal.
  return new Promise((resolve) => {
    abortSignal.addEventListener('abort', () => resolve(null));
    const request = { path: '/version', method: 'GET', statusCodes: { 200: true }, abortSignal };
    docker.modem.dial(request, (error, reply) => resolve(error ?? reply));
  });
}

function stateAfter(answer: unknown): Miss['state'] {
  if (hasCode(answer, 'EACCES', 'EPERM')) return 'forbidden';
  const isBusy =
    answer instanceof Error && 'statusCode' in answer && Number(answer.statusCode) >= 500;
  return answer === null || isBusy || hasCode(answer, 'ECONNRESET', 'EPIPE')
    ? 'starting'
    : 'absent';
}

async function connect(
  address: string,
  env: NodeJS.ProcessEnv,
  version?: string,
): Promise<Dockerode> {
  // On demand: it is slow to load, and gateways and most commands never need it.
  const { default: Client } = await import('dockerode');
  try {
    // dockerode fills every option that is left out from process.env, which may not be `env`.
    const unset = { host: undefined, socketPath: undefined, timeout: undefined };
    const noTls = { ca: undefined, cert: undefined, key: undefined };
    return new Client({ ...unset, ...noTls, ...endpoint(address, env), version });
  } catch (error) {
    throw new HostFault(
      `Cannot use the Docker engine at ${address}: ${messageOf(error)}. Set DOCKER_HOST to ` +
        'unix://PATH or tcp://HOST:PORT, and for TLS set DOCKER_CERT_PATH to a directory with ' +
        'ca.pem, cert.pem and key.pem.',
    );
  }
}

function endpoint(address: string, env: NodeJS.ProcessEnv): Dockerode.DockerOptions {
  const socketPath = /^unix:\/\/(.+)$/.exec(address)?.[1];
  if (socketPath) return { socketPath, protocol: 'http' };

  const url = new URL(address.includes('://') ? address : `tcp://${address}`);
  if (!['tcp:', 'http:', 'https:'].includes(url.protocol) || !url.hostname) {
    throw new Error('this form of address is not supported');
  }
  const tls = Boolean(env.DOCKER_TLS_VERIFY) || url.protocol === 'https:' || url.port === '2376';
  const tcpPort = tls ? '2376' : '2375';
  const port = url.port || (url.protocol === 'tcp:' ? tcpPort : undefined);
  if (!tls) return { host: url.hostname, port, protocol: 'http' };
  return { host: url.hostname, port, protocol: 'https', ...certificates(env.DOCKER_CERT_PATH) };
}

function certificates(directory: string | undefined): Dockerode.DockerOptions {
  if (!directory) return {};
  const read = (name: string): Buffer => readFileSync(join(directory, `${name}.pem`));
  return { ca: read('ca'), cert: read('cert'), key: read('key') };
}
