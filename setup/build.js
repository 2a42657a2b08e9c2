import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runStep } from './step.js';

export const CLI = 'dist/apps/cli/src/main.js';

const BUNDLER = 'dist/apps/gateway/bundler/main.js';
const BUILD_CONFIG = 'tsconfig.build.json';
const SETTINGS = [BUILD_CONFIG, 'tsconfig.json', 'package.json', 'package-lock.json'];
const SOURCE_DIRECTORIES = ['apps', 'libs'];
const STAMP = 'dist/.sources-hash';

/**
 * False in an installed package, which comes built and with its dependencies.
 * @param {string} root
 */
export function hasSources(root) {
  return existsSync(join(root, BUILD_CONFIG));
}

/**
 * Loads a module of the build on demand: the build may not exist when set-up's own files are read.
 * @param {string} path under libs, without its extension
 */
export function loadBuilt(path) {
  return import(new URL(`../dist/libs/${path}.js`, import.meta.url).href);
}

/**
 * @param {string} root
 * @param {AbortSignal} signal
 */
export async function ensureBuild(root, signal) {
  // Hashed first, so that an edit made during the build leads to another.
  const hash = sourcesHash(root);
  const stamp = join(root, STAMP);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;

  // tsc leaves the output of deleted sources in place.
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  await runStep(
    'Compiling EPM',
    [process.execPath, 'node_modules/typescript/bin/tsc', '-p', BUILD_CONFIG],
    { cwd: root, signal, remedy: 'Correct these errors, then try again.' },
  );
  if (existsSync(join(root, BUNDLER))) {
    await runStep("Bundling the pages' scripts and styles", [process.execPath, BUNDLER], {
      cwd: root,
      signal,
      remedy: 'Correct these errors, then try again.',
    });
  }
  if (existsSync(join(root, CLI))) chmodSync(join(root, CLI), 0o755);
  writeFileSync(stamp, hash);
}

/**
 * By content, because switching branches and copying change the times of files.
 * @param {string} root
 */
function sourcesHash(root) {
  const sources = SOURCE_DIRECTORIES.flatMap((directory) => filesUnder(root, directory));
  const hash = createHash('sha256');
  for (const path of [...SETTINGS, ...sources.filter(isCompiled).sort()]) {
    const content = readFileSync(join(root, path));
    hash.update(`${path}\0${content.length}\0`).update(content);
  }
  return hash.digest('hex');
}

/** @param {string} path */
function isCompiled(path) {
  return /\.([cm]?[jt]sx?|json|css|svg)$/.test(path) && !/\.test\.[jt]s$/.test(path);
}

/**
 * @param {string} root
 * @param {string} directory
 * @returns {string[]} paths relative to `root`
 */
function filesUnder(root, directory) {
  if (!existsSync(join(root, directory))) return [];
  return readdirSync(join(root, directory), { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith('.'))
    .flatMap((entry) => {
      const path = join(directory, entry.name);
      return entry.isDirectory() ? filesUnder(root, path) : [path];
    });
}
