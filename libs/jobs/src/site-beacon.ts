/*
 * How a worker learns that it has the site's live volume. Gateways list their site in Redis. A
 * worker makes a directory with a random name on its volume, sends the name through Redis, and the
 * gateways answer whether they see it. No copy, however fresh, passes that.
 */
import { stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { hasCode } from '#libs/errors';
import { EPM_VERSION, requireRedisUrl, Routine, type Settings } from '#libs/runtime';
import { DATA_FORMAT, Store } from '#libs/store';
import { HEARTBEAT_MS } from './fleet.js';
import { openRedis, type SharedState } from './redis.js';

/** The one name that all sites in a Redis share. */
const SITES_KEY = 'epm:sites';
const LISTED_MS = 10_000;
const ANSWER_MS = 3000;
const POLL_MS = 10;
const TOKEN_PATH = /^[^/.]+\/[0-9a-f]{32}$/;

const siteNoticeSchema = z.object({ id: z.string(), format: z.number(), version: z.string() });
export type SiteNotice = z.infer<typeof siteNoticeSchema>;

export type VolumeProof = 'shared' | 'not-shared' | 'unanswered' | 'no-gateway';

const noticeKey = (notice: string): string => `${SITES_KEY}:${notice}`;
const questionChannel = (prefix: string): string => `${prefix}:volume`;
const answersKey = (prefix: string, token: string): string => `${prefix}:volume:${token}`;

/** A gateway's part. Returns the way to stop. */
export async function announceSite(
  settings: Settings,
  store: Store,
  { redis, prefix }: SharedState,
): Promise<() => Promise<void>> {
  async function answer(token: string): Promise<void> {
    if (!TOKEN_PATH.test(token)) return;
    const fault: unknown = await stat(join(settings.EPM_DATA, token)).then(
      () => null,
      (error: unknown) => error,
    );
    // A gateway whose own volume fails cannot tell.
    if (fault && !(hasCode(fault, 'ENOENT') && (await Store.holdsSite(settings.EPM_DATA)))) return;
    const key = answersKey(prefix, token);
    await Promise.all([redis.rpush(key, fault ? 'no' : 'yes'), redis.pexpire(key, LISTED_MS)]);
  }

  const subscriber = openRedis(requireRedisUrl(settings), { maxRetriesPerRequest: null });
  subscriber.on('message', (_channel, token) => void answer(token).catch(() => undefined));
  const listening = subscriber.subscribe(questionChannel(prefix)).catch(() => undefined);

  const notice = JSON.stringify({ id: store.siteId, format: DATA_FORMAT, version: EPM_VERSION });
  async function list(): Promise<void> {
    await Promise.all([
      redis.set(noticeKey(notice), '', 'PX', LISTED_MS),
      redis.sadd(SITES_KEY, notice),
    ]).catch(() => undefined);
  }
  if (redis.status === 'ready')
    await Promise.race([listening.then(list), sleep(ANSWER_MS, undefined, { ref: false })]);
  const renewal = new Routine(list, () => HEARTBEAT_MS);
  renewal.schedule();
  redis.on('ready', () => renewal.run());
  return () => {
    subscriber.disconnect();
    return renewal.stop();
  };
}

/** The sites whose gateways use this Redis: a site twice, while its gateways differ in version. */
export async function listSites({ redis }: SharedState): Promise<SiteNotice[]> {
  const notices = (await redis.smembers(SITES_KEY)).sort().map(async (notice) => {
    if (await redis.exists(noticeKey(notice)))
      return siteNoticeSchema.safeParse(JSON.parse(notice)).data ?? [];
    await redis.srem(SITES_KEY, notice);
    return [];
  });
  return (await Promise.all(notices)).flat();
}

/** A worker's part. One gateway that sees the token is enough. */
export function proveVolume(
  root: string,
  store: Store,
  { redis, prefix }: SharedState,
): Promise<VolumeProof> {
  return store.scratch(async (directory) => {
    const token = relative(root, directory);
    const gateways = await redis.publish(questionChannel(prefix), token);
    if (gateways === 0) return 'no-gateway';
    for (let waitedMs = 0; waitedMs < ANSWER_MS; waitedMs += POLL_MS) {
      const answers = await redis.lrange(answersKey(prefix, token), 0, -1);
      if (answers.includes('yes')) return 'shared';
      if (answers.length >= gateways) return 'not-shared';
      await sleep(POLL_MS);
    }
    return 'unanswered';
  });
}
