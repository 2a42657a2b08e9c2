import { join } from 'node:path';
import { z } from 'zod';
import {
  type Email,
  emailSchema,
  formatTime,
  type Name,
  nameSchema,
  timeSchema,
} from '#libs/names';
import { list } from './disk.js';
import type { Paths } from './paths.js';
import { readWords } from './reading.js';
import type { Writer } from './writer.js';

/** What a person signs in as: EMAIL, TEAM:EMAIL or HOST:EMAIL. */
export interface LoginName {
  email: Email;
  team: Name | null;
  host: Name | null;
}

export interface Ticket extends LoginName {
  /** Confirmation of a sign-in, automatic sign-in, or confirmation of an added email address. */
  type: 'c' | 'a' | 'e';
  expires: Date;
  tries: number;
  /** A keyed hash of the confirmation number; of an automatic ticket, its browser's ID. */
  link: string | null;
}

const orDash = <T extends z.ZodType>(schema: T): z.ZodType<z.output<T> | null> =>
  z.union([z.literal('-').transform(() => null), schema]);

const lineSchema = z
  .tuple([
    z.enum(['c', 'a', 'e']),
    orDash(nameSchema),
    emailSchema,
    orDash(nameSchema),
    timeSchema,
    z.coerce.number(),
    orDash(z.string()),
  ])
  .transform(([type, team, email, host, expires, tries, link]): Ticket => {
    return { type, team, email, host, expires: new Date(expires), tries, link };
  });

/** Browser tickets, each under a hash of itself, so that a backup signs nobody in. */
export class TicketStore {
  private readonly directory: string;

  constructor(
    paths: Paths,
    private readonly writer: Writer,
  ) {
    this.directory = join(paths.admin(), 'browser');
  }

  /** Null also for one that has expired. */
  async find(hash: string): Promise<Ticket | null> {
    const ticket = lineSchema.safeParse(await readWords(join(this.directory, hash))).data;
    return ticket && ticket.expires.getTime() > Date.now() ? ticket : null;
  }

  put(hash: string, { type, team, email, host, expires, tries, link }: Ticket): Promise<void> {
    const words = [type, team, email, host, formatTime(expires), tries, link];
    return this.writer.replace(
      join(this.directory, hash),
      `${words.map((word) => word ?? '-').join(' ')}\n`,
    );
  }

  /** Of any number of racing hosts, one gets true. */
  remove(hash: string): Promise<boolean> {
    return this.writer.remove(join(this.directory, hash));
  }

  async removeExpired(): Promise<void> {
    for (const hash of await list(this.directory)) {
      if (!(await this.find(hash))) await this.remove(hash);
    }
  }
}
