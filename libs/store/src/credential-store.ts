import { join } from 'node:path';
import { z } from 'zod';
import { emailSchema, type Name, nameSchema, timeSchema } from '#libs/names';
import { Folder } from './folder.js';
import type { Paths } from './paths.js';
import type { Writer } from './writer.js';

export const browserSchema = z.object({
  ticketHash: z.string(),
  email: emailSchema,
  agent: z.string(),
  ip: z.string(),
  confirmedAt: timeSchema,
  usedAt: timeSchema,
  expiresAt: timeSchema,
});
export type BrowserRecord = z.infer<typeof browserSchema>;

export const ipSchema = z.object({ confirmedAt: timeSchema.nullable(), usedAt: timeSchema });
export type IpRecord = z.infer<typeof ipSchema>;

export const tokenSchema = z.object({ uid: nameSchema, label: z.string(), createdAt: timeSchema });
export type TokenRecord = z.infer<typeof tokenSchema>;

/** The ways into each user's account. */
export class CredentialStore {
  /** Every API token, by its hash. */
  readonly tokens: Folder<TokenRecord>;

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {
    this.tokens = new Folder(join(paths.admin(), 'tokens'), tokenSchema, writer);
  }

  tokensOf(uid: Name): Folder<TokenRecord> {
    return new Folder(join(this.paths.user(uid), '+tokens+'), tokenSchema, this.writer);
  }

  browsersOf(uid: Name): Folder<BrowserRecord> {
    return new Folder(join(this.paths.user(uid), '+browsers+'), browserSchema, this.writer);
  }

  ipAddressesOf(uid: Name): Folder<IpRecord> {
    return new Folder(join(this.paths.user(uid), '+ip+'), ipSchema, this.writer);
  }
}
