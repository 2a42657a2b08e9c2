import { createCipheriv } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { JobQueue } from '#libs/jobs';
import { randomId, sha256 } from '#libs/names';

/** One of a browser's tabs, and the page that a request says is in it. */
export interface TabPlace {
  /** Names the browser and its account. */
  owner: string;
  /** "main", or a problem's own. */
  tab: string;
  page: string;
}

const TAB_SECONDS = 7 * 24 * 3600;

/** Takes the current $ID, or the one before it while its answer has yet to reach the browser. */
const ADVANCE = `
local page, key, id, unanswered = unpack(redis.call('HMGET', KEYS[1], 'page', 'key', 'id', 'unanswered'))
if page ~= ARGV[1] or key ~= ARGV[2] then return 0 end
if id ~= ARGV[3] then return unanswered == ARGV[3] and 1 or 0 end
redis.call('HSET', KEYS[1], 'id', ARGV[4], 'unanswered', ARGV[3])
return 1`;

const ANSWERED = `
if redis.call('HGET', KEYS[1], 'unanswered') == ARGV[1] then redis.call('HDEL', KEYS[1], 'unanswered') end`;

/** Each $ID is the one before it, encrypted with the tab's own key. */
function successor(id: string, key: string): string {
  const cipher = createCipheriv('aes-128-ecb', Buffer.from(key, 'hex'), null).setAutoPadding(false);
  return cipher.update(id, 'hex', 'hex');
}

/** The manual's Page Rule and Sequence Rule. */
@Injectable()
export class Tabs {
  constructor(private readonly queue: JobQueue) {}

  /** Starts a new sequence, which orphans any other copy of the tab. Returns its first $ID. */
  async open(place: TabPlace): Promise<string> {
    const id = randomId();
    const key = this.keyOf(place);
    await Promise.all([
      this.queue.redis.hset(key, { page: place.page, key: randomId(), id, unanswered: '' }),
      this.queue.redis.expire(key, TAB_SECONDS),
    ]);
    return id;
  }

  /** Returns the next $ID, or null where the request is out of sequence or for another page. */
  async advance(place: TabPlace, id: string): Promise<string | null> {
    const { redis } = this.queue;
    const key = await redis.hget(this.keyOf(place), 'key');
    if (!key || !/^[0-9a-f]{32}$/.test(id)) return null;
    const next = successor(id, key);
    return (await redis.eval(ADVANCE, 1, this.keyOf(place), place.page, key, id, next))
      ? next
      : null;
  }

  async noteAnswered(place: TabPlace, id: string): Promise<void> {
    await this.queue.redis.eval(ANSWERED, 1, this.keyOf(place), id);
  }

  private keyOf({ owner, tab }: TabPlace): string {
    return `${this.queue.prefix}:tab:${sha256(`${owner} ${tab}`)}`;
  }
}
