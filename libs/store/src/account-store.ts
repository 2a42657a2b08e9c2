import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type Email, emailSchema, type Name, nameSchema, timeSchema } from '#libs/names';
import type { Paths } from './paths.js';
import { ifPresent, readRecord } from './reading.js';
import { recordText, type Writer } from './writer.js';

const userSchema = z.object({
  uid: nameSchema,
  emails: z.array(emailSchema),
  full_name: z.string(),
  organization: z.string(),
  location: z.string(),
  admin: z.boolean(),
});
export type UserInfo = z.infer<typeof userSchema>;

const tokenSchema = z.object({ uid: nameSchema, createdAt: timeSchema });
export type TokenRecord = z.infer<typeof tokenSchema>;

/** The files under admin/, which workers never read. */
export class AccountStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Takes a name in every letter case. True also where the same claim was made before. */
  async claimName(name: Name, claimant: Email): Promise<boolean> {
    const [path, line] = [this.paths.nameClaim(name), `${name} ${claimant}\n`];
    if (await this.writer.createOnce(path, line)) return true;
    return (await ifPresent(readFile(path, 'utf8'))) === line;
  }

  releaseName(name: Name): Promise<void> {
    return rm(this.paths.nameClaim(name), { force: true });
  }

  /** True also where the address is this user's already. */
  async claimEmail(email: Email, uid: Name, time: string): Promise<boolean> {
    const path = this.paths.email(email);
    if (await this.writer.createOnce(path, `${uid} 0 ${time}\n`)) return true;
    return (await ifPresent(readFile(path, 'utf8')))?.split(' ')[0] === uid;
  }

  /** False where the user exists. */
  async addUser(user: UserInfo): Promise<boolean> {
    await this.writer.makeDirectory(this.paths.account(user.uid));
    return this.writer.createOnce(this.infoPath(user.uid), recordText(user));
  }

  user(uid: Name): Promise<UserInfo | null> {
    return readRecord(this.infoPath(uid), userSchema);
  }

  /** Listed under its user first, so that no working token is missing from that list. */
  async addToken(hash: string, token: TokenRecord): Promise<void> {
    await this.writer.createOnce(join(this.paths.user(token.uid), '+tokens+', hash), '');
    await this.writer.createOnce(this.paths.token(hash), recordText(token));
  }

  token(hash: string): Promise<TokenRecord | null> {
    return readRecord(this.paths.token(hash), tokenSchema);
  }

  private infoPath(uid: Name): string {
    return join(this.paths.user(uid), `${uid}.info`);
  }
}
