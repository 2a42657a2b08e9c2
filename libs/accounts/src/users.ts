import { Refusal } from '#libs/errors';
import { type Email, formatTime, type Name } from '#libs/names';
import type { Store, UserInfo } from '#libs/store';

/** An account of this name would own every user.perm. */
const RESERVED_NAME = 'user';

export class Users {
  constructor(private readonly store: Store) {}

  /** Each step may be repeated, so the same call completes an account that a crash left half made. */
  async add(request: { uid: Name; email: Email; admin: boolean }): Promise<UserInfo> {
    const { uid, email, admin } = request;
    const { accounts } = this.store;
    const taken = new Refusal('conflict', `The name ${uid} is taken. Choose another.`);
    if (uid.toLowerCase() === RESERVED_NAME || !(await accounts.claimName(uid, email))) throw taken;
    if (!(await accounts.claimEmail(email, uid, formatTime(new Date())))) {
      await accounts.releaseName(uid);
      throw new Refusal('conflict', `${email} belongs to another account.`);
    }
    const user = { uid, emails: [email], full_name: '', organization: '', location: '', admin };
    if (!(await accounts.addUser(user))) throw taken;
    return user;
  }
}
