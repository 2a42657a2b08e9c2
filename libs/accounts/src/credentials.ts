import { Refusal } from '#libs/errors';
import { type Email, formatTime, idSchema, type Name } from '#libs/names';
import type { AccountKey, BrowserRecord, IpRecord, Login, TokenRecord } from '#libs/store';
import type { AccountContext } from './context.js';
import { SESSION_SECONDS } from './sessions.js';
import { Tokens } from './tokens.js';

export interface CredentialList {
  browsers: [id: string, BrowserRecord][];
  ipAddresses: [ip: string, IpRecord][];
  tokens: [hash: string, TokenRecord][];
}

export type AccountLogin = Login & { account: Name };

const MAX_TOKENS = 20;
/** Phones change their address daily; the login log keeps them all. */
const MAX_IP_ADDRESSES = 20;

function newestFirst<T>(entries: [string, T][], timeOf: (record: T) => string): [string, T][] {
  return entries.sort(([, a], [, b]) => Date.parse(timeOf(b)) - Date.parse(timeOf(a)));
}

/** The manual's credentials transaction: a user's browsers, IP addresses and API tokens. */
export class Credentials {
  constructor(private readonly context: AccountContext) {}

  async list(uid: Name): Promise<CredentialList> {
    const { credentials } = this.context.store;
    return {
      browsers: newestFirst(await credentials.browsersOf(uid).entries(), ({ usedAt }) => usedAt),
      ipAddresses: newestFirst(
        await credentials.ipAddressesOf(uid).entries(),
        ({ usedAt }) => usedAt,
      ),
      tokens: newestFirst(await credentials.tokensOf(uid).entries(), ({ createdAt }) => createdAt),
    };
  }

  /** The user's newest sign-ins: as themselves, for their teams and as a guest. */
  async logins(uid: Name, most: number): Promise<AccountLogin[]> {
    const { users, accountLogs } = this.context.store;
    const accounts: AccountKey[] = [
      ...[uid, ...(await users.ties(uid, 'guest'))].map((name) => ({
        kind: 'user' as const,
        name,
      })),
      ...(await users.ties(uid, 'member')).map((name) => ({ kind: 'team' as const, name })),
    ];
    const logins = [];
    for (const account of accounts) {
      const recent = (await accountLogs.recentLogins(account, uid)).slice(0, most);
      logins.push(...recent.map((login) => ({ ...login, account: account.name })));
    }
    return logins.sort((a, b) => b.time.getTime() - a.time.getTime()).slice(0, most);
  }

  /** For a caller that holds the user's lock. */
  async noteSignIn(
    uid: Name,
    use: { id: string; expires: Date; confirmed: boolean } & Pick<
      BrowserRecord,
      'ticketHash' | 'email' | 'agent' | 'ip'
    >,
  ): Promise<void> {
    const { id, ticketHash, email, agent, ip, confirmed } = use;
    const browsers = this.context.store.credentials.browsersOf(uid);
    const ipAddresses = this.context.store.credentials.ipAddressesOf(uid);
    const usedAt = formatTime(new Date());
    const confirmedAt = confirmed ? usedAt : (await browsers.get(id))?.confirmedAt;
    // A browser that was removed while its ticket was being spent stays removed.
    if (!confirmedAt) return;
    await browsers.put(id, {
      ticketHash,
      email,
      agent,
      ip,
      confirmedAt,
      usedAt,
      expiresAt: formatTime(use.expires),
    });
    const earlier = (await ipAddresses.get(ip))?.confirmedAt ?? null;
    await ipAddresses.put(ip, { confirmedAt: confirmed ? usedAt : earlier, usedAt });

    const all = await this.list(uid);
    for (const [old] of all.ipAddresses.slice(MAX_IP_ADDRESSES)) await ipAddresses.remove(old);
    for (const [old, { expiresAt }] of all.browsers) {
      if (Date.parse(expiresAt) + SESSION_SECONDS * 1000 < Date.now()) await browsers.remove(old);
    }
  }

  /** Ends its session and its ticket. */
  removeBrowser(uid: Name, id: string): Promise<void> {
    const parsed = idSchema.safeParse(id).data;
    return this.removeBrowsers(uid, (found) => found === parsed);
  }

  removeAllBrowsers(uid: Name): Promise<void> {
    return this.removeBrowsers(uid, () => true);
  }

  removeBrowsersOf(uid: Name, email: Email): Promise<void> {
    return this.removeBrowsers(uid, (_, browser) => browser.email === email);
  }

  /** Also signs out the browsers last seen there. */
  async removeIpAddress(uid: Name, ip: string): Promise<void> {
    if (!(await this.list(uid)).ipAddresses.some(([known]) => known === ip)) return;
    await this.removeBrowsers(uid, (_, browser) => browser.ip === ip);
    await this.context.store.credentials.ipAddressesOf(uid).remove(ip);
  }

  async addToken(uid: Name, label: string): Promise<string> {
    if ((await this.list(uid)).tokens.length >= MAX_TOKENS) {
      throw new Refusal('invalid', `You may have ${MAX_TOKENS} API tokens. Remove one first.`);
    }
    const token = await new Tokens(this.context.store).issue(uid, label);
    await this.context.logAction(uid, { kind: 'user', name: uid }, 'add-token');
    return token;
  }

  async removeToken(uid: Name, hash: string): Promise<void> {
    if (await new Tokens(this.context.store).revoke(uid, hash))
      await this.context.logAction(uid, { kind: 'user', name: uid }, 'remove-token');
  }

  private removeBrowsers(
    uid: Name,
    isChosen: (id: string, browser: BrowserRecord) => boolean,
  ): Promise<void> {
    const { store, locks } = this.context;
    const browsers = store.credentials.browsersOf(uid);
    return locks.hold(`user:${uid}`, async () => {
      for (const [id, browser] of await browsers.entries()) {
        if (!isChosen(id, browser)) continue;
        await browsers.remove(id);
        await store.tickets.remove(browser.ticketHash);
      }
    });
  }
}
