import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { say } from './messages.js';

const RETRY_MS = 200;

/**
 * Does `work` while no other set-up on this host holds the same subject. The lock is an abstract
 * socket, which the kernel frees however its holder dies; only Linux has them.
 * @template T
 * @param {string} subject
 * @param {AbortSignal} signal
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function withLock(subject, signal, work) {
  if (process.platform !== 'linux') return work();
  const address = `\0epm-setup-${createHash('sha256').update(subject).digest('hex')}`;
  let lock = await tryLock(address);
  if (!lock) say('Waiting for another set-up to finish');
  while (!lock) {
    await sleep(RETRY_MS, undefined, { signal });
    lock = await tryLock(address);
  }
  try {
    return await work();
  } finally {
    lock.close();
  }
}

/** @param {string} address */
async function tryLock(address) {
  const server = createServer((socket) => socket.destroy()).listen(address);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'EADDRINUSE') return null;
    throw error;
  }
}
