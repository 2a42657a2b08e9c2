import { Refusal } from '#libs/errors';
import { formatTime, type Name, randomId, sha256 } from '#libs/names';
import type { Store } from '#libs/store';
import type { Actor } from './actor.js';
import { accountBlocked } from './blocking.js';

const MAX_LABEL = 60;

/** API tokens. Only their hashes are stored, so a backup signs nobody in. */
export class Tokens {
  constructor(private readonly store: Store) {}

  async issue(uid: Name, label = 'epm token'): Promise<string> {
    const { users, credentials } = this.store;
    if (!(await users.find(uid))) {
      throw new Refusal('not-found', `There is no user ${uid}. Add one with "epm user add".`);
    }
    const token = `epm_${randomId()}`;
    const record = {
      uid,
      label: label.trim().slice(0, MAX_LABEL),
      createdAt: formatTime(new Date()),
    };
    // Listed under its user first and unlisted last, so that no working token is missing from that list.
    await credentials.tokensOf(uid).put(sha256(token), record);
    await credentials.tokens.put(sha256(token), record);
    return token;
  }

  /** False where the user has no such token. */
  async revoke(uid: Name, hash: string): Promise<boolean> {
    const { credentials } = this.store;
    if (!/^[0-9a-f]{64}$/.test(hash) || !(await credentials.tokensOf(uid).get(hash))) return false;
    await credentials.tokens.remove(hash);
    return credentials.tokensOf(uid).remove(hash);
  }

  async holder(token: string): Promise<Actor | null> {
    const record = await this.store.credentials.tokens.get(sha256(token));
    const user = record && (await this.store.users.find(record.uid));
    if (user?.blocked) throw new Refusal('unauthenticated', accountBlocked(user.uid));
    return user && { account: user.uid, user: user.uid, admin: user.admin, readOnly: false };
  }
}
