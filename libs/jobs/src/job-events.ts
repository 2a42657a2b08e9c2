import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import { jobChannel } from './contract.js';
import { openRedis } from './redis.js';

/** Hears, over one connection, when jobs move on. Hints can be lost, so listeners also poll. */
export class JobEvents {
  private readonly subscriber: Redis;
  private readonly listeners = new EventEmitter().setMaxListeners(0);

  constructor(
    url: string,
    private readonly prefix: string,
  ) {
    // Its commands wait out an outage: ioredis subscribes again to whatever it has not seen dropped.
    this.subscriber = openRedis(url, { maxRetriesPerRequest: null });
    this.subscriber.on('message', (channel) => this.listeners.emit(channel));
  }

  /** Calls `listener` once it is listening, and at each hint. Returns the way to stop. */
  watch(jobName: string, listener: () => void): () => void {
    const channel = jobChannel(this.prefix, jobName);
    this.listeners.on(channel, listener);
    this.subscriber.subscribe(channel).then(listener, () => undefined);
    return () => {
      if (this.listeners.off(channel, listener).listenerCount(channel) > 0) return;
      this.subscriber.unsubscribe(channel).catch(() => undefined);
    };
  }

  close(): void {
    this.subscriber.disconnect();
  }
}
