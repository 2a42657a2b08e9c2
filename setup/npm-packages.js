import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runStep } from './step.js';

/** @typedef {Record<string, { version?: string, integrity?: string, optional?: boolean }>} Packages */

/** The npm that runs `prepare` hands down its own flags, as of `install -g` or `pack --dry-run`. */
const IN_PLACE = ['--global=false', '--location=project', '--dry-run=false'];

/**
 * @param {string} root
 * @param {AbortSignal} signal
 */
export async function ensureNpmPackages(root, signal) {
  if (npmPackagesAreCurrent(root)) return;
  await runStep(
    'Installing npm packages',
    ['npm', 'ci', '--ignore-scripts', '--include=dev', '--no-audit', ...IN_PLACE],
    { cwd: root, signal, remedy: 'Check that npm can reach its registry, then try again.' },
  );
}

/**
 * Compares the lockfile with the record that npm writes at the end of an installation. Unlike a
 * stamp of our own, that stays true when a developer runs `npm install`.
 * @param {string} root
 */
export function npmPackagesAreCurrent(root) {
  const wanted = readPackages(join(root, 'package-lock.json'));
  const installed = readPackages(join(root, 'node_modules', '.package-lock.json'));
  if (!wanted || !installed) return false;
  return (
    Object.keys(installed).every((path) => path in wanted) &&
    Object.entries(wanted).every(([path, { version, integrity, optional }]) => {
      if (path === '') return true;
      const found = installed[path];
      // Optional packages include the binaries of other platforms.
      if (!found) return optional;
      return (
        found.version === version && found.integrity === integrity && existsSync(join(root, path))
      );
    })
  );
}

/**
 * @param {string} file
 * @returns {Packages | undefined} nothing if the file is missing or damaged, which `npm ci` mends
 * or explains
 */
function readPackages(file) {
  try {
    return JSON.parse(readFileSync(file, 'utf8')).packages;
  } catch {
    return undefined;
  }
}
