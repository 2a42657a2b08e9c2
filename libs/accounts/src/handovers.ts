import { sha256 } from '#libs/names';
import type { AccountContext } from './context.js';
import type { Session } from './sessions.js';

export interface Client {
  ip: string;
  agent: string;
}

/** What a browser is to keep. It has no session while its person has yet to make an account. */
export interface Entry {
  ticket: string;
  expires: Date;
  sessionId?: string;
  /** Set where the team or host asked for was closed to them, and they entered as themselves. */
  warning?: string;
}

const HANDOVER_SECONDS = 30;

/**
 * A ticket is spent before its browser has the next. If that page load is interrupted, or other tabs
 * sent the ticket too, they get the same answer again: from the same address and agent, and only
 * until the new session is first used.
 */
export class Handovers {
  constructor(private readonly context: AccountContext) {}

  async offer(spent: string, client: Client, entry: Entry): Promise<void> {
    const { redis } = this.context.shared;
    await Promise.all([
      redis.set(
        this.keyOf(spent, client.ip, client.agent),
        JSON.stringify(entry),
        'EX',
        HANDOVER_SECONDS,
      ),
      redis.set(this.keyOf(entry.sessionId ?? ''), 'unused', 'EX', HANDOVER_SECONDS),
    ]);
  }

  async repeat(spent: string, client: Client): Promise<Entry | null> {
    const { redis } = this.context.shared;
    const text = await redis.get(this.keyOf(spent, client.ip, client.agent));
    const entry = text ? (JSON.parse(text) as Omit<Entry, 'expires'> & { expires: string }) : null;
    if (!entry || !(await redis.exists(this.keyOf(entry.sessionId ?? '')))) return null;
    return { ...entry, expires: new Date(entry.expires) };
  }

  async complete(sessionId: string, { startedAt }: Session): Promise<void> {
    // Twice as long, for gateways whose clocks differ.
    if (Date.now() - startedAt < 2 * HANDOVER_SECONDS * 1000)
      await this.context.shared.redis.del(this.keyOf(sessionId));
  }

  private keyOf(...parts: string[]): string {
    return `${this.context.shared.prefix}:handover:${sha256(JSON.stringify(parts))}`;
  }
}
