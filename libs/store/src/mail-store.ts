import { join } from 'node:path';
import { z } from 'zod';
import { emailSchema, type Id, timeSchema } from '#libs/names';
import type { Paths } from './paths.js';
import { exists, listIds, readRecord } from './reading.js';
import { recordText, type Writer } from './writer.js';

export const mailSchema = z.object({
  to: emailSchema,
  subject: z.string(),
  text: z.string(),
  /** After this it is of no use. */
  expires: timeSchema,
  /** For a confirmation number: the hash of its ticket, whose link is this mail's ID. */
  ticket: z.hash('sha256').optional(),
});
export type Mail = z.infer<typeof mailSchema>;

/** The gravest first. */
export const MAIL_TROUBLES = ['refusing', 'unreachable', 'deferring'] as const;

export const mailTroubleSchema = z.object({
  kind: z.enum(MAIL_TROUBLES),
  cause: z.string().describe("The server's answer, or the network's error"),
  since: timeSchema.describe('When mail began to fail'),
  at: timeSchema.describe('When it was last tried again'),
});
export type MailTrouble = z.infer<typeof mailTroubleSchema>;

const STATES = ['waiting', 'refused'] as const;
/** `refused` is a mail whose address was refused at a later try, kept so that its asker is told. */
export type MailState = (typeof STATES)[number];

/** Mail that the server has not taken, and why not. */
export class MailStore {
  private readonly directory: string;
  private readonly troublePath: string;

  constructor(
    paths: Paths,
    private readonly writer: Writer,
  ) {
    this.directory = join(paths.admin(), 'mail');
    this.troublePath = join(this.directory, '+trouble+');
  }

  ids(state: MailState): Promise<Id[]> {
    return listIds(join(this.directory, state));
  }

  /** Null for a mail that is not kept. */
  async stateOf(id: Id): Promise<MailState | null> {
    for (const state of STATES) if (await exists(this.pathOf(state, id))) return state;
    return null;
  }

  find(state: MailState, id: Id): Promise<Mail | null> {
    return readRecord(this.pathOf(state, id), mailSchema);
  }

  add(id: Id, mail: Mail): Promise<void> {
    return this.writer.replace(this.pathOf('waiting', id), recordText(mail));
  }

  markRefused(id: Id): Promise<void> {
    return this.writer.move(this.pathOf('waiting', id), this.pathOf('refused', id));
  }

  async remove(state: MailState, id: Id): Promise<void> {
    await this.writer.remove(this.pathOf(state, id));
  }

  trouble(): Promise<MailTrouble | null> {
    return readRecord(this.troublePath, mailTroubleSchema);
  }

  setTrouble(trouble: MailTrouble): Promise<void> {
    return this.writer.replace(this.troublePath, recordText(trouble));
  }

  /** False where there was none. */
  clearTrouble(): Promise<boolean> {
    return this.writer.remove(this.troublePath);
  }

  private pathOf(state: MailState, id: Id): string {
    return join(this.directory, state, id);
  }
}
