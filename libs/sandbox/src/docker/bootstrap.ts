import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { HostFault, hasCode } from '#libs/errors';
import type { Report } from './image-api.js';

export const SUITE = 'bookworm';

/** Apart from other faults, so that set-up can install the tool and try again. */
export class MmdebstrapMissing extends HostFault {}

/** Writes a minimal Debian root file system to `tarFile`, from the mirrors that this host uses. */
export async function bootstrapDebian(
  tarFile: string,
  report: Report,
  signal?: AbortSignal,
): Promise<void> {
  const sources = debianSources(await aptTargets());
  const child = spawn('mmdebstrap', ['--variant=minbase', SUITE, tarFile, ...sources], {
    stdio: ['ignore', 'ignore', 'pipe'],
    // Its own group: it passes no signal on to its children, and must see them end to clean up.
    detached: true,
  });
  const stop = (): void => {
    if (child.pid && child.exitCode === null) process.kill(-child.pid, 'SIGTERM');
  };
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();

  const output: string[] = [];
  createInterface({ input: child.stderr }).on('line', (line) => {
    output.push(line);
    if (line.startsWith('I: ')) report(`  ${line.slice(3)}`);
  });
  try {
    await once(child, 'close');
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
    throw new MmdebstrapMissing(
      `Docker cannot pull debian:${SUITE}-slim, and mmdebstrap is not there to make a base ` +
        'image instead. Install mmdebstrap, or load that image with `docker load`.',
    );
  } finally {
    signal?.removeEventListener('abort', stop);
  }
  signal?.throwIfAborted();
  if (child.exitCode !== 0) {
    throw new HostFault(
      `mmdebstrap could not make a base image:\n${output.slice(-15).join('\n')}\n` +
        `Check that a Debian mirror can be reached, or load debian:${SUITE}-slim with \`docker load\`.`,
    );
  }
}

/**
 * Source lines for a suite, given lines `LABEL|URI` of the host's apt sources. The host may run
 * another release, and has third-party sources. With none, mmdebstrap uses its default mirror.
 */
export function debianSources(targets: string, suite = SUITE): string[] {
  const mirror = (label: string): string | undefined =>
    new RegExp(`^${label}\\|(https?://\\S+)$`, 'm').exec(targets)?.[1];
  const main = mirror('Debian');
  const security = mirror('Debian-Security');
  if (!main) return [];
  return [
    `deb ${main} ${suite} main`,
    ...(security ? [`deb ${security} ${suite}-security main`] : []),
  ];
}

export async function aptTargets(): Promise<string> {
  const args = ['indextargets', '--format', '$(LABEL)|$(REPO_URI)'];
  try {
    return (await promisify(execFile)('apt-get', args)).stdout;
  } catch {
    return '';
  }
}
