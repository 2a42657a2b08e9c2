import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HostFault } from '#libs/errors';
import { probeRedis } from './redis.js';

/** Ends Redis when standard input closes, so that it cannot outlive its owner, even one killed. */
const TETHER = `
server=$(command -v redis-server || command -v valkey-server) || exit 127
exec 3<&0
"$server" "$@" &
pid=$!
(read -r _ <&3; kill $pid) >/dev/null 2>&1 &
wait $pid`;

const NOT_FOUND = 127;
const START_TIMEOUT_MS = 15_000;
const RESTART_DELAY_MS = 500;
/** A socket's path ends at 107 bytes. */
const MAX_PARENT_LENGTH = 70;

/** A Redis that keeps nothing on disk and that only this user can reach. It restarts if it dies. */
export class PrivateRedis {
  readonly url: string;
  private child?: ChildProcess;
  private restart?: NodeJS.Timeout;
  private output = '';
  private supervised = false;

  private constructor(private readonly directory: string) {
    this.url = `unix://${join(directory, 'socket')}`;
  }

  static async start(): Promise<PrivateRedis> {
    const parent = tmpdir().length <= MAX_PARENT_LENGTH ? tmpdir() : '/tmp';
    const redis = new PrivateRedis(await mkdtemp(join(parent, 'epm-redis-')));
    try {
      await redis.waitUntilReady(redis.launch());
      redis.supervised = true;
      return redis;
    } catch (error) {
      await redis.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.supervised = false;
    clearTimeout(this.restart);
    if (this.child?.exitCode === null && this.child.signalCode === null) {
      this.child.stdin?.destroy();
      await once(this.child, 'exit');
    }
    await rm(this.directory, { recursive: true, force: true });
  }

  private launch(): ChildProcess {
    const args = [
      ...['--port', '0', '--unixsocket', join(this.directory, 'socket'), '--unixsocketperm', '700'],
      ...['--save', '', '--dir', this.directory, '--loglevel', 'warning'],
    ];
    // Detached, so that a Ctrl-C does not take Redis away before its clients have stopped.
    const child = spawn('/bin/sh', ['-c', TETHER, 'sh', ...args], { detached: true });
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => (this.output = text));
    }
    child.on('exit', () => {
      if (this.supervised) this.restart = setTimeout(() => this.launch(), RESTART_DELAY_MS);
    });
    return (this.child = child);
  }

  private async waitUntilReady(child: ChildProcess): Promise<void> {
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (child.exitCode === null && Date.now() < deadline) {
      try {
        await probeRedis(this.url);
        return;
      } catch (error) {
        if (error instanceof HostFault) throw error;
      }
      await sleep(10);
    }
    throw new HostFault(
      child.exitCode === NOT_FOUND
        ? 'redis-server is not installed. Install it or valkey-server, or run "epm setup".'
        : `redis-server did not start: ${this.output.trim()}`,
    );
  }
}
