import { type Actor, checkBlocking, isBlocked, requireAdministrator } from '#libs/accounts';
import { messageOf, Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { sha256 } from '#libs/names';
import type { Store } from '#libs/store';
import { decodeText } from '#libs/text';
import type { AuditLog } from './audit-log.js';

type FileName = Parameters<Store['admin']['read']>[0];

export interface SiteFile {
  text: string;
  /** Goes back with an edit, so that one made meanwhile is not lost unseen. */
  version: string;
  /** Why the file cannot be used as it is. */
  fault: string | null;
}

interface Edit {
  text?: string;
  version?: string;
}

/** Both are read at each sign-in. */
const MAX_BYTES = 64 * 1024;

function cleaned(name: FileName, typed: string | undefined): string {
  if (typed === undefined)
    throw new Refusal('invalid', `The form holds no text for admin/${name}.`);
  const text = decodeText(Buffer.from(typed), `admin/${name}`).text.trimEnd();
  if (Buffer.byteLength(text) > MAX_BYTES)
    throw new Refusal('too-large', `admin/${name} may have ${MAX_BYTES / 1024} KiB at most.`);
  return text && `${text}\n`;
}

/** Edits admin/+blocking+ and the message of the day. */
export class SiteFiles {
  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
    private readonly audit: AuditLog,
  ) {}

  async read(actor: Actor, name: FileName): Promise<SiteFile> {
    requireAdministrator(actor);
    const content = (await this.store.admin.read(name)) ?? Buffer.alloc(0);
    const file: SiteFile = { text: '', version: sha256(content), fault: null };
    try {
      file.text = decodeText(content, `admin/${name}`).text;
      if (name === '+blocking+') checkBlocking(file.text);
    } catch (error) {
      file.fault = messageOf(error);
    }
    return file;
  }

  async saveBlocking(actor: Actor, edit: Edit): Promise<void> {
    requireAdministrator(actor);
    const text = cleaned('+blocking+', edit.text);
    let count;
    try {
      count = checkBlocking(text);
    } catch (error) {
      throw new Refusal('invalid', `Nothing was saved. ${messageOf(error)}`);
    }
    const editor = await this.store.users.find(actor.user);
    if (editor?.emails.every((email) => isBlocked(text, email))) {
      throw new Refusal(
        'invalid',
        `Nothing was saved: these rules refuse ${editor.emails.join(' and ')}, so you could not sign in again.`,
      );
    }
    await this.save(actor, '+blocking+', text, edit.version);
    await this.audit.record(actor, 'edit', ['blocking', 'rules:', String(count)]);
  }

  /** The text as it would be saved. */
  draftMessage(actor: Actor, edit: Edit): string {
    requireAdministrator(actor);
    return cleaned('motd.html', edit.text);
  }

  async saveMessage(actor: Actor, edit: Edit): Promise<void> {
    const text = this.draftMessage(actor, edit);
    await this.save(actor, 'motd.html', text, edit.version);
    await this.audit.record(actor, 'edit', text ? ['motd'] : ['motd', 'removed']);
  }

  private save(actor: Actor, name: FileName, text: string, version?: string): Promise<void> {
    return this.locks.hold(`admin-file:${name}`, async () => {
      if ((await this.read(actor, name)).version !== version) {
        throw new Refusal(
          'conflict',
          `admin/${name} has been changed since you opened it. Save again to replace it, or reload to see it.`,
        );
      }
      await this.store.admin.write(name, text);
    });
  }
}
