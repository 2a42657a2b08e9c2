import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Vitest's global set-up: one directory for all that the tests write. */
export default async function makeScratch(project) {
  const scratch = await mkdtemp(join(tmpdir(), 'epm-test-'));
  project.provide('scratch', scratch);
  return () => rm(scratch, { recursive: true, force: true });
}
