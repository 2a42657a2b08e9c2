import { join } from 'node:path';
import { z } from 'zod';
import { type Email, emailSchema, type Name, nameSchema } from '#libs/names';
import type { Paths } from './paths.js';
import { listNames, readRecord, readWords } from './reading.js';
import { recordText, type Writer } from './writer.js';

export const profileSchema = z.object({
  full_name: z.string(),
  organization: z.string(),
  location: z.string(),
});
export type Profile = z.infer<typeof profileSchema>;

const userSchema = z.object({
  uid: nameSchema,
  emails: z.array(emailSchema),
  guests: z.array(nameSchema).default([]),
  ...profileSchema.shape,
  admin: z.boolean(),
  /** By an administrator: the user cannot sign in, and their tokens do not work. */
  blocked: z.boolean().optional(),
});
export type UserInfo = z.infer<typeof userSchema>;

/** The accounts that a user manages, is a member of, or is a guest of. */
export type Tie = 'manager' | 'member' | 'guest';

/** Users, and the names that they share with teams. Workers never read these. */
export class UserStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Takes a name in every letter case. True also where the same claim was made before. */
  async claimName(name: Name, claimant: Email | Name): Promise<boolean> {
    if (await this.writer.createOnce(this.paths.nameClaim(name), `${name} ${claimant}\n`))
      return true;
    const [claimed, by] = await readWords(this.paths.nameClaim(name));
    return claimed === name && by === claimant;
  }

  async releaseName(name: Name): Promise<void> {
    await this.writer.remove(this.paths.nameClaim(name));
  }

  /** The name as its account spells it, of one typed in any letter case. */
  async spelling(name: Name): Promise<Name | null> {
    const [claimed] = await readWords(this.paths.nameClaim(name));
    return nameSchema.safeParse(claimed).data ?? null;
  }

  /** False where the user exists. */
  async add(user: UserInfo): Promise<boolean> {
    await this.writer.makeDirectory(this.paths.account(user.uid));
    return this.writer.createOnce(this.infoPath(user.uid), recordText(user));
  }

  update(user: UserInfo): Promise<void> {
    return this.writer.replace(this.infoPath(user.uid), recordText(user));
  }

  find(uid: Name): Promise<UserInfo | null> {
    return readRecord(this.infoPath(uid), userSchema);
  }

  /** Costs more on a bigger site, and so is not for each request. */
  names(): Promise<Name[]> {
    return listNames(join(this.paths.admin(), 'users'));
  }

  async ties(uid: Name, tie: Tie): Promise<Name[]> {
    return z.array(nameSchema).parse(await readWords(join(this.paths.user(uid), tie)));
  }

  setTies(uid: Name, tie: Tie, accounts: readonly Name[]): Promise<void> {
    return this.writer.replace(join(this.paths.user(uid), tie), `${accounts.join(' ')}\n`);
  }

  private infoPath(uid: Name): string {
    return join(this.paths.user(uid), `${uid}.info`);
  }
}
