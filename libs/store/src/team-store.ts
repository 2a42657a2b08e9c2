import { join } from 'node:path';
import { z } from 'zod';
import { type Email, emailSchema, type Name, nameSchema } from '#libs/names';
import type { Paths } from './paths.js';
import { readRecord, readWords } from './reading.js';
import { profileSchema } from './user-store.js';
import { recordText, type Writer } from './writer.js';

/** Named by a user ID, by an address that has no account yet, or by an address that found one. */
export type Member = { uid: Name; email: Email | null } | { uid: null; email: Email };

/** The manual's three forms: UID, EMAIL and UID(EMAIL). */
const memberSchema = z.string().transform((text): Member => {
  const [, uid, email] = /^([\w-]+)(?:\((.+)\))?$/.exec(text) ?? [];
  if (!uid) return { uid: null, email: emailSchema.parse(text) };
  return { uid: nameSchema.parse(uid), email: email ? emailSchema.parse(email) : null };
});

function memberText({ uid, email }: Member): string {
  return uid && email ? `${uid}(${email})` : (uid ?? email);
}

const teamSchema = z.object({
  uid: nameSchema,
  sponsor: nameSchema,
  manager: nameSchema,
  members: z.array(memberSchema),
  ...profileSchema.shape,
});
export type TeamInfo = z.infer<typeof teamSchema>;

const infoText = (team: TeamInfo): string =>
  recordText({ ...team, members: team.members.map(memberText) });

export class TeamStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** False where the team exists. */
  async add(team: TeamInfo): Promise<boolean> {
    await this.writer.makeDirectory(this.paths.account(team.uid));
    return this.writer.createOnce(this.infoPath(team.uid), infoText(team));
  }

  update(team: TeamInfo): Promise<void> {
    return this.writer.replace(this.infoPath(team.uid), infoText(team));
  }

  find(tid: Name): Promise<TeamInfo | null> {
    return readRecord(this.infoPath(tid), teamSchema);
  }

  /** The one member whose session may change the team's work. */
  async readWriteMember(tid: Name): Promise<Name | null> {
    const [uid] = await readWords(this.readWritePath(tid));
    return nameSchema.safeParse(uid).data ?? null;
  }

  async setReadWriteMember(tid: Name, uid: Name | null): Promise<void> {
    if (uid) await this.writer.replace(this.readWritePath(tid), `${uid}\n`);
    else await this.writer.remove(this.readWritePath(tid));
  }

  private infoPath(tid: Name): string {
    return join(this.paths.team(tid), `${tid}.info`);
  }

  private readWritePath(tid: Name): string {
    return join(this.paths.team(tid), '+read-write+');
  }
}
