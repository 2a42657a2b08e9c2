import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, inject, it } from 'vitest';
import { chooseProvider, SandboxPool } from '#libs/sandbox';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EXAMPLES = join(ROOT, 'setup', 'examples');
export const SHARED = join(ROOT, '..', 'shared', 'data');

export const hasShared = existsSync(SHARED);
export const NO_SHARED = '../shared/data is absent';

/** A new directory that holds `files`, removed when the run ends. */
export async function directoryOf(files = {}, name = 'files') {
  const directory = join(await mkdtemp(join(inject('scratch'), 'd')), name);
  await mkdir(directory);
  for (const [path, content] of Object.entries(files)) {
    if (content === null) continue;
    await mkdir(dirname(join(directory, path)), { recursive: true });
    await writeFile(join(directory, path), content);
  }
  return directory;
}

export async function startPool(choice, options = {}) {
  const provider = await chooseProvider({ choice, env: process.env, hidden: [], report() {} });
  return SandboxPool.start(provider, {
    slots: 1,
    jobsPerSandbox: 1000,
    onWarning() {},
    ...options,
  });
}

async function whyNot(kind) {
  try {
    await (await startPool(kind)).close();
    return null;
  } catch (error) {
    return error.message;
  }
}

const obstacles = {};

/** Stands in for tests that cannot run: skipped with the reason, but failed in CI. */
export function reportMissing(obstacle) {
  return ({ skip }) => {
    if (process.env.CI === 'true') throw new Error(obstacle);
    skip(obstacle);
  };
}

export async function describeIn(kind, title, suite) {
  const obstacle = await (obstacles[kind] ??= whyNot(kind));
  describe(`${title} (${kind})`, () => {
    if (!obstacle) return suite(kind);
    it('needs its sandbox', reportMissing(obstacle));
  });
}

export async function describeInBoth(title, suite) {
  for (const kind of ['docker', 'bubblewrap']) await describeIn(kind, title, suite);
}
