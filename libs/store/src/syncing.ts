import { mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { statusOf } from './disk.js';

export async function sync(path: string): Promise<void> {
  const handle = await open(path, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Returns the directories whose entries changed, and so need a sync. */
export async function makeDirectories(path: string): Promise<string[]> {
  if ((await statusOf(path))?.isDirectory()) return [];
  const first = await mkdir(path, { recursive: true });
  const changed: string[] = [];
  for (let made = path; first && made.length >= first.length; made = dirname(made)) {
    changed.push(dirname(made));
  }
  return changed;
}

/** Runs a step that adds `path` to its directory, then makes the new entry survive a crash. */
export async function publish<T>(path: string, step: () => Promise<T>): Promise<T> {
  const changed = await makeDirectories(dirname(path));
  const result = await step();
  await Promise.all([dirname(path), ...changed].map(sync));
  return result;
}
