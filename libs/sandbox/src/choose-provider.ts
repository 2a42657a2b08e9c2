import { HostFault } from '#libs/errors';
import { findEngine } from './docker/engine.js';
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
}

/** Never falls back to running without a sandbox. */
export async function chooseProvider(request: ProviderRequest): Promise<Provider> {
  const { choice, env } = request;
  if (choice === 'none') return unisolatedProvider(env);

  const engine = choice === 'bubblewrap' ? null : await findEngine(env);
  if (engine) return dockerProvider(engine, request.report, request.owner);
  const noEngine = `No Docker engine answers${env.DOCKER_HOST ? ` at ${env.DOCKER_HOST}` : ''}`;
  if (choice === 'docker') {
    throw new HostFault(
      `${noEngine}. Start one, or run "EPM_SANDBOX=docker epm setup" as root for a private one.`,
    );
  }

  const bubblewrap = findBubblewrap();
  if (bubblewrap) return bubblewrapProvider(bubblewrap, env, request.hidden);
  const lack = choice === 'auto' ? `${noEngine} and bubblewrap` : 'Bubblewrap';
  throw new HostFault(
    `${lack} is not installed. Install the package bubblewrap, or run "epm setup".`,
  );
}
