import type { Redis } from 'ioredis';
import { openRedis, type SharedState } from './redis.js';

/** Keys or output; a sign of life; or the end, with its reason. */
export type TerminalMessage =
  { type: 'data'; bytes: Buffer } | { type: 'alive' } | { type: 'end'; reason: string };

type Side = 'browser' | 'program';

export interface TerminalLine {
  send(message: TerminalMessage): void;
  leave(): void;
}

const HELD_SECONDS = 10;
const IF_HELD = `if redis.call('GET', KEYS[1]) == ARGV[1] then return redis.call('EXPIRE', KEYS[1], ARGV[2]) end return 0`;

function encode(message: TerminalMessage): Buffer {
  if (message.type === 'data') return Buffer.concat([Buffer.from('d'), message.bytes]);
  return Buffer.from(message.type === 'end' ? `e${message.reason}` : 'a');
}

function decode(bytes: Buffer): TerminalMessage {
  const [type, rest] = [bytes.toString('latin1', 0, 1), bytes.subarray(1)];
  if (type === 'd') return { type: 'data', bytes: rest };
  return type === 'e' ? { type: 'end', reason: rest.toString() } : { type: 'alive' };
}

/** Joins a gateway's WebSocket to a worker's program, through Redis. */
export class TerminalLink {
  private readonly subscriber: Redis;
  private readonly listeners = new Map<string, (message: TerminalMessage) => void>();

  constructor(
    url: string,
    private readonly shared: SharedState,
  ) {
    this.subscriber = openRedis(url, { maxRetriesPerRequest: 1, lazyConnect: true });
    this.subscriber.on('messageBuffer', (channel, bytes) =>
      this.listeners.get(channel.toString())?.(decode(bytes)),
    );
  }

  async join(
    id: string,
    side: Side,
    listener: (message: TerminalMessage) => void,
  ): Promise<TerminalLine> {
    const channelTo = (receiver: Side): string =>
      `${this.shared.prefix}:terminal:${id}:${receiver}`;
    await this.subscriber.subscribe(channelTo(side));
    this.listeners.set(channelTo(side), listener);
    return {
      send: (message) => {
        this.shared.redis
          .publish(channelTo(side === 'browser' ? 'program' : 'browser'), encode(message))
          .catch(() => undefined);
      },
      leave: () => {
        this.listeners.delete(channelTo(side));
        this.subscriber.unsubscribe(channelTo(side)).catch(() => undefined);
      },
    };
  }

  /** An account has one terminal: this ends any other. It lapses unless it is renewed. */
  async hold(account: string, id: string): Promise<void> {
    await this.shared.redis.set(this.keyOf(account), id, 'EX', HELD_SECONDS);
  }

  /** False once another terminal has taken its place. */
  async renew(account: string, id: string): Promise<boolean> {
    return (await this.shared.redis.eval(IF_HELD, 1, this.keyOf(account), id, HELD_SECONDS)) === 1;
  }

  async release(account: string, id: string): Promise<void> {
    await this.shared.redis.eval(IF_HELD, 1, this.keyOf(account), id, 0);
  }

  async isHeld(account: string, id: string): Promise<boolean> {
    return (await this.shared.redis.get(this.keyOf(account))) === id;
  }

  close(): void {
    this.subscriber.disconnect();
  }

  private keyOf(account: string): string {
    return `${this.shared.prefix}:terminal-of:${account}`;
  }
}
