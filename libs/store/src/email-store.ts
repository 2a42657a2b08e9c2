import { z } from 'zod';
import { type Email, formatTime, type Name, nameSchema, parseTime } from '#libs/names';
import type { Paths } from './paths.js';
import { readWords } from './reading.js';
import type { Writer } from './writer.js';

export type EmailFile =
  | { form: 'regular'; uid: Name; periodsCompleted: number; periodStart: Date }
  | { form: 'pre-login'; teams: Name[] };

function lineOf(file: EmailFile): string {
  if (file.form === 'pre-login') return `- ${file.teams.join(' ')}\n`;
  return `${file.uid} ${file.periodsCompleted} ${formatTime(file.periodStart)}\n`;
}

/**
 * Who owns each address, and the manual's email files. Ownership has a create-once file of its own,
 * because an email file may exist before its owner does, and replacing a file settles no race.
 */
export class EmailStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** True also where the address is this user's already. Leaves a pre-login file as it is. */
  async claim(email: Email, uid: Name): Promise<boolean> {
    await this.writer.createOnce(this.paths.emailOwner(email), `${uid}\n`);
    if ((await this.owner(email)) !== uid) return false;
    const file = lineOf({ form: 'regular', uid, periodsCompleted: 0, periodStart: new Date() });
    await this.writer.createOnce(this.paths.email(email), file);
    return true;
  }

  async release(email: Email): Promise<void> {
    await this.writer.remove(this.paths.email(email));
    await this.writer.remove(this.paths.emailOwner(email));
  }

  async owner(email: Email): Promise<Name | null> {
    const [uid] = await readWords(this.paths.emailOwner(email));
    return uid === undefined ? null : nameSchema.parse(uid);
  }

  async file(email: Email): Promise<EmailFile | null> {
    const [first, ...rest] = await readWords(this.paths.email(email));
    if (first === undefined) return null;
    if (first === '-') return { form: 'pre-login', teams: z.array(nameSchema).parse(rest) };
    const [count, start = ''] = rest;
    return {
      form: 'regular',
      uid: nameSchema.parse(first),
      periodsCompleted: Number(count) || 0,
      periodStart: parseTime(start) ?? new Date(0),
    };
  }

  write(email: Email, file: EmailFile): Promise<void> {
    return this.writer.replace(this.paths.email(email), lineOf(file));
  }
}
