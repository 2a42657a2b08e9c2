import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { hasCode, HostFault } from '#libs/errors';
import { sha256 } from '#libs/names';

const ANSWER_MS = 2000;

/**
 * Keeps a second `epm serve` on this host off a data directory: with a Redis of its own, it would
 * share no lock and no queue with the first. The claim is an abstract socket, which the kernel
 * frees however its holder dies, so none is ever stale. Only Linux has them.
 */
export class ServeClaim {
  /** Where the site answers, once it does. */
  url?: string;

  private readonly server = createServer((socket) => {
    socket.on('error', () => undefined).unref();
    socket.end(`process ${process.pid}${this.url ? `, at ${this.url}` : ''}`);
  });

  static async take(data: string, siteId: string): Promise<ServeClaim> {
    const claim = new ServeClaim();
    if (process.platform !== 'linux') return claim;
    // By inode, so that a link to the directory is the same one and a copy of it is not.
    const { dev, ino } = await stat(data, { bigint: true });
    const address = `\0epm-serve-${sha256(`${siteId} ${dev} ${ino}`)}`;
    try {
      await once(claim.server.listen(address), 'listening');
      return claim;
    } catch (error) {
      if (!hasCode(error, 'EADDRINUSE')) throw error;
      throw new HostFault(
        `Another "epm serve" (${await holderOf(address)}) already uses ${data}. ` +
          'Stop it, or set EPM_DATA to another directory.',
      );
    }
  }

  release(): void {
    this.server.close();
  }
}

function holderOf(address: string): Promise<string> {
  const socket = connect({ path: address, signal: AbortSignal.timeout(ANSWER_MS) });
  return text(socket).catch(() => 'which does not answer');
}
