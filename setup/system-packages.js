import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { SetupFault, say } from './messages.js';
import { runStep } from './step.js';
import { hasCommand, missingTools } from './tools.js';

/**
 * @typedef {import('./tools.js').Tool} Tool
 * @typedef {{ apt: boolean, root: boolean, sudo: boolean, interactive: boolean }} Host
 * @typedef {{ kind: 'root' | 'sudo' } | { kind: 'advice', text: string }} Installation
 */

const APT_INSTALL = fileURLToPath(new URL('apt-install.sh', import.meta.url));

/**
 * Installs those of the tools that are missing, or throws a `SetupFault` that says how to.
 * @param {Tool[]} tools
 * @param {AbortSignal} signal
 * @param {{ behindSite?: boolean }} [options] behind a running site it says little, gives way to
 * other work, and uses sudo only while that remembers the password
 */
export async function ensureTools(tools, signal, { behindSite = false } = {}) {
  signal.throwIfAborted();
  const missing = missingTools(tools);
  if (missing.length === 0) return;

  const installation = howToInstall(missing, thisHost());
  if (installation.kind === 'advice') throw new SetupFault(installation.text);

  const packages = packagesOf(missing);
  const remedy = `Install them by hand: ${installation.kind === 'sudo' ? 'sudo ' : ''}${installCommand(missing)}`;
  /** @type {[string, ...string[]]} */
  const argv = ['/bin/sh', APT_INSTALL, ...packages];
  if (behindSite) argv.unshift('nice');
  if (installation.kind === 'sudo') {
    if (!behindSite) {
      say(`Missing: ${namesOf(missing)}. Using sudo to install ${packages.join(' ')}`);
      askSudo(remedy);
    }
    argv.unshift('sudo', ...(behindSite ? ['--non-interactive'] : []));
  }

  // The signal is not passed on: a killed dpkg leaves packages half installed.
  const explainWait = () => say('Stopping once apt-get has ended');
  signal.addEventListener('abort', explainWait);
  try {
    await runStep(`Installing ${packages.join(' ')} with apt-get`, argv, {
      remedy,
      quiet: behindSite,
    });
  } finally {
    signal.removeEventListener('abort', explainWait);
  }
  signal.throwIfAborted();

  const stillMissing = missingTools(missing);
  if (stillMissing.length > 0) {
    throw new SetupFault(
      `Still missing after apt-get: ${namesOf(stillMissing)}. Check that PATH includes /usr/bin, ` +
        `or reinstall ${packagesOf(stillMissing).join(' ')}.`,
    );
  }
}

/**
 * @param {Tool[]} missing
 * @param {Host} host
 * @returns {Installation}
 */
export function howToInstall(missing, host) {
  if (host.apt && host.root) return { kind: 'root' };
  if (host.apt && host.sudo && host.interactive) return { kind: 'sudo' };
  const remedy = host.apt
    ? `Run this${host.sudo ? '' : ' as root'}, then try again:\n  ${host.sudo ? 'sudo ' : ''}${installCommand(missing)}`
    : `Use this system's package manager, then try again. Debian's names: ${packagesOf(missing).join(' ')}`;
  return { kind: 'advice', text: `Missing: ${namesOf(missing)}. ${remedy}` };
}

/**
 * Asked apart from the step itself, so that no progress line runs over the password prompt.
 * @param {string} remedy
 */
export function askSudo(remedy) {
  const { status } = spawnSync('sudo', ['true'], { stdio: ['inherit', 2, 2] });
  if (status !== 0) throw new SetupFault(`sudo refused. ${remedy}`);
}

/** @returns {Host} */
export function thisHost() {
  return {
    apt: hasCommand('apt-get'),
    root: process.getuid?.() === 0,
    sudo: hasCommand('sudo'),
    interactive: Boolean(process.stdin.isTTY && process.stderr.isTTY),
  };
}

/** @param {Tool[]} tools */
function installCommand(tools) {
  return `apt-get install --no-install-recommends ${packagesOf(tools).join(' ')}`;
}

/** @param {Tool[]} tools */
function packagesOf(tools) {
  return tools.flatMap((tool) => tool.packages);
}

/** @param {Tool[]} tools */
function namesOf(tools) {
  return tools.map((tool) => tool.name).join(', ');
}
