import { join } from 'node:path';
import { type Name, randomId } from '#libs/names';
import { contentOf } from './disk.js';
import type { Paths } from './paths.js';
import { exists, readWords } from './reading.js';
import type { Writer } from './writer.js';

type EditedFile = '+blocking+' | 'motd.html';

/** The files of admin/ that belong to the whole site. */
export class AdminStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Made on first use. */
  async secret(): Promise<string> {
    const path = this.pathOf('+random+');
    while (true) {
      const [secret] = await readWords(path);
      if (secret) return secret;
      if (await exists(path))
        throw new Error(`${path} is empty. Remove it to have a new secret made.`);
      await this.writer.createOnce(path, `${randomId()}${randomId()}\n`);
    }
  }

  /** One of the files that an operator edits. */
  read(name: EditedFile): Promise<Buffer | null> {
    return contentOf(this.pathOf(name));
  }

  write(name: EditedFile, text: string): Promise<void> {
    return this.writer.replace(this.pathOf(name), text);
  }

  /** Returns the file's path. */
  async addToOutbox(message: Uint8Array): Promise<string> {
    const path = this.pathOf('outbox', `${Date.now()}-${randomId().slice(0, 8)}.eml`);
    await this.writer.replace(path, message);
    return path;
  }

  async addSetupKey(hash: string): Promise<void> {
    await this.writer.createOnce(this.pathOf('+setup+', hash), '');
  }

  hasSetupKey(hash: string): Promise<boolean> {
    return exists(this.pathOf('+setup+', hash));
  }

  removeSetupKeys(): Promise<void> {
    return this.writer.removeTree(this.pathOf('+setup+'));
  }

  async firstAdministrator(): Promise<string | null> {
    return (await readWords(this.pathOf('+first-admin+')))[0] ?? null;
  }

  /** Of any number of claims, the first holds for good. */
  async claimFirstAdministrator(uid: Name): Promise<boolean> {
    await this.writer.createOnce(this.pathOf('+first-admin+'), `${uid}\n`);
    return (await this.firstAdministrator()) === uid;
  }

  private pathOf(...names: string[]): string {
    return join(this.paths.admin(), ...names);
  }
}
