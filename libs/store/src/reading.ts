import { createReadStream } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { z } from 'zod';
import { messageOf } from '#libs/errors';
import { type Id, idSchema, type Name, nameSchema } from '#libs/names';
import { contentOf, list, refresh, statusOf } from './disk.js';

const FRESH_RETRY_DELAYS_MS = [20, 100, 500, 1500];

/** Both ends are included. */
export interface ByteRange {
  start: number;
  end: number;
}

/** Opens the file only once it is read. */
export async function* streamFile(path: string, range?: ByteRange): AsyncGenerator<Buffer> {
  await refresh(path);
  yield* createReadStream(path, range) as AsyncIterable<Buffer>;
}

export async function exists(path: string): Promise<boolean> {
  return (await statusOf(path)) !== null;
}

/** The entries that could name an account, a project or a problem, in order. */
export async function listNames(directory: string): Promise<Name[]> {
  return (await list(directory)).sort().flatMap((entry) => nameSchema.safeParse(entry).data ?? []);
}

/** The entries that are named by an ID. */
export async function listIds(directory: string): Promise<Id[]> {
  return (await list(directory)).flatMap((entry) => idSchema.safeParse(entry).data ?? []);
}

/** The numbered entries of a directory, in order. */
export async function numbersIn(directory: string): Promise<number[]> {
  const names = (await list(directory)).filter((name) => /^\d+$/.test(name));
  return names.map(Number).sort((a, b) => a - b);
}

/** The highest of the numbered entries of a directory, or 0. */
export async function highestNumber(directory: string): Promise<number> {
  return (await numbersIn(directory)).at(-1) ?? 0;
}

/** The words of a one-line file; none where it is missing. */
export async function readWords(path: string): Promise<string[]> {
  return (await contentOf(path))?.toString().match(/\S+/g) ?? [];
}

/** A record that is there, but cannot be understood. */
export class DamagedRecord extends Error {
  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super(`${path} is damaged: ${messageOf(cause).replace(/\s+/g, ' ')}`, { cause });
  }
}

export async function readRecord<T>(path: string, schema: z.ZodType<T>): Promise<T | null> {
  const content = await contentOf(path);
  if (content === null) return null;
  try {
    return schema.parse(JSON.parse(content.toString()));
  } catch (cause) {
    throw new DamagedRecord(path, cause);
  }
}

/** For a record that another host has written: on NFS it may read as missing for a moment. */
export async function readFreshRecord<T>(path: string, schema: z.ZodType<T>): Promise<T> {
  for (const delay of [0, ...FRESH_RETRY_DELAYS_MS]) {
    if (delay > 0) await setTimeout(delay);
    const record = await readRecord(path, schema);
    if (record !== null) return record;
  }
  throw new Error(`${path} is missing`);
}
