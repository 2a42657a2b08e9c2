import { HostFault } from '#libs/errors';
import { awaitEngine, remedyFor } from './docker/await-engine.js';
import { dockerProvider } from './docker/provider.js';
import { findBubblewrap } from './host/bubblewrap.js';
import { bubblewrapProvider, unisolatedProvider } from './host/provider.js';
import type { Owner, Provider, SandboxKind } from './provider.js';

export interface ProviderRequest {
  choice: SandboxKind | 'auto';
  env: NodeJS.ProcessEnv;
  /** Directories that no program may see, wherever on the host they lie. */
  hidden: readonly string[];
  /** Hears of slow steps, such as building the image. */
  report: (line: string) => void;
  owner?: Owner;
  /** How long to wait for an engine that is starting. */
  engineWaitMs?: number;
}

/** Never falls back to running without a sandbox. */
export async function chooseProvider(request: ProviderRequest): Promise<Provider> {
  const { choice, env, report, engineWaitMs: ms = 0 } = request;
  if (choice === 'none') return unisolatedProvider(env);

  const bubblewrap = choice === 'docker' ? undefined : findBubblewrap();
  const isExpected = choice === 'docker' || (!bubblewrap && Boolean(env.DOCKER_HOST));
  const found = choice === 'bubblewrap' ? [] : await awaitEngine(env, { ms, isExpected, report });
  if (!Array.isArray(found)) return dockerProvider(found, report, request.owner);

  const remedy = remedyFor(found);
  const noEngine = `No Docker engine answers${env.DOCKER_HOST ? ` at ${env.DOCKER_HOST}` : ''}`;
  if (bubblewrap) {
    if (remedy ?? (choice === 'auto' && env.DOCKER_HOST))
      report(`Using bubblewrap. ${remedy ?? `${noEngine}.`}`);
    return bubblewrapProvider(bubblewrap, env, request.hidden);
  }
  if (choice === 'docker') {
    const start = 'Start one, or run "EPM_SANDBOX=docker epm setup" as root for a private one.';
    throw new HostFault(`${noEngine}. ${remedy ?? start}`);
  }
  const lack = choice === 'auto' ? `${noEngine} and bubblewrap` : 'Bubblewrap';
  throw new HostFault(
    `${lack} is not installed. ${remedy ?? 'Install the package bubblewrap, or run "epm setup".'}`,
  );
}
