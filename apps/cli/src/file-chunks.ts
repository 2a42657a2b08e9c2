import { closeSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { hasCode, messageOf, Refusal } from '#libs/errors';

const CHUNK_BYTES = 64 * 1024;

/** A chunk holds only until the next is asked for. */
export async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* readFile(path);
  } catch (error) {
    // A parent such as Node passes a socket as standard input, and a socket cannot be reopened.
    if (path === '/dev/stdin' && hasCode(error, 'ENXIO')) yield* process.stdin;
    else throw new Refusal('invalid', `cannot read ${path}: ${causeOf(error)}`);
  }
}

/** Blocking reads into one buffer: the command has nothing else to do, and they are the fastest. */
function* readFile(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let length; (length = readSync(file, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** The system's words for an error, without Node's code and repetition of the path. */
function causeOf(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}
