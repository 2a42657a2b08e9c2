import { Refusal } from '#libs/errors';
import { formatTime, type Name, randomId, sha256 } from '#libs/names';
import type { Store } from '#libs/store';
import type { Actor } from './actor.js';

/** API tokens. Only their hashes are stored, so a backup signs nobody in. */
export class Tokens {
  constructor(private readonly store: Store) {}

  async issue(uid: Name): Promise<string> {
    if (!(await this.store.accounts.user(uid))) {
      throw new Refusal('not-found', `There is no user ${uid}. Add one with "epm user add".`);
    }
    const token = `epm_${randomId()}`;
    await this.store.accounts.addToken(sha256(token), { uid, createdAt: formatTime(new Date()) });
    return token;
  }

  async holder(token: string): Promise<Actor | null> {
    const record = await this.store.accounts.token(sha256(token));
    const user = record && (await this.store.accounts.user(record.uid));
    return user && { account: user.uid, user: user.uid, admin: user.admin };
  }
}
