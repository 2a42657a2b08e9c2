import { buffer } from 'node:stream/consumers';
import { requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { readSource } from '#libs/judge';
import {
  type FileKind,
  kindOf,
  MAX_BYTES,
  type OptionTexts,
  parseRunFile,
  readOptionTexts,
  resolveOptions,
  rightName,
} from '#libs/problems';
import { recordText, type Store } from '#libs/store';
import { decodeText, normaliseLines } from '#libs/text';
import { type Content, watched } from './content.js';
import { overQuota, type Workspace, type Workspaces } from './workspaces.js';

/** The file, and its version in the history, which may not compress. */
const COPIES = 2;

function tooLarge(name: string, kind: FileKind): Refusal {
  return new Refusal(
    'too-large',
    `${name} is too large: such a file may have ${MAX_BYTES[kind] / 2 ** 20} MiB at most.`,
  );
}

/** Checks a file that a person wrote, and gives it as UTF-8 with LF line ends. */
function cleanText({ files }: Workspace, name: string, kind: FileKind, bytes: Buffer): string {
  if (kind === 'source') return readSource(name, bytes).text;
  if (kind === 'options') readOptionTexts(bytes, name);
  // Answers may be made after the list of tests.
  if (kind === 'run')
    parseRunFile(bytes, name, new Set(files.files.keys()), { needsAnswers: false });
  return decodeText(bytes, name).text;
}

/** What an account puts into a problem directory, and takes out. Each change is a commit in its history. */
export class FileEdits {
  constructor(
    private readonly store: Store,
    private readonly workspaces: Workspaces,
  ) {}

  /** The name that a file should have. Refuses one that could not be stored, before it is sent. */
  async check(workspace: Workspace, typed: string, bytes: number): Promise<string> {
    const name = rightName(typed, workspace.key.problem);
    const kind = kindOf(name) as FileKind;
    if (bytes > MAX_BYTES[kind]) throw tooLarge(name, kind);
    await this.workspaces.room(workspace.actor, COPIES * bytes);
    return name;
  }

  /** Tests and figures stream to disk. Nothing changes unless the whole file is accepted. */
  async save(
    workspace: Workspace,
    name: string,
    content: Content<Buffer>,
    verb = 'Upload',
  ): Promise<void> {
    const { actor, key } = workspace;
    requireReadWrite(actor);
    const right = rightName(name, key.problem);
    if (right !== name)
      throw new Refusal('invalid', `${name} does not follow the naming rules. Call it ${right}.`);
    const kind = kindOf(name) as FileKind;
    const room = await this.workspaces.room(actor);
    const chunks = watched(content, (_, bytes) => {
      if (bytes > MAX_BYTES[kind]) throw tooLarge(name, kind);
      if (COPIES * bytes > room) throw overQuota(this.workspaces.quotaMb);
    });

    const { workspaces } = this.store;
    if (kind === 'test' || kind === 'binary')
      await workspaces.write(key, name, kind === 'test' ? normaliseLines(chunks) : chunks);
    else await workspaces.write(key, name, cleanText(workspace, name, kind, await buffer(chunks)));
    // It is the account's own from now on, and is never made again.
    await workspaces.delete(key, `${name}.mk`);
    await this.record(workspace, name, workspaces.stream(key, name), verb);
  }

  /** A .mk file that holds the user's choices outlives its file. */
  async delete(workspace: Workspace, name: string): Promise<void> {
    const { actor, key, files } = workspace;
    requireReadWrite(actor);
    if (files.get(name).origin !== 'own')
      throw new Refusal('forbidden', `${name} is the project's file.`);
    await this.store.workspaces.delete(key, name);
    if (!files.makefiles.get(name)?.choices) await this.store.workspaces.delete(key, `${name}.mk`);
    if (!files.makefiles.has(name)) await this.record(workspace, name, null, 'Delete');
  }

  async restore(workspace: Workspace, commit: string, name: string): Promise<void> {
    const version = await workspace.history.read(commit, name);
    if (!version) throw new Refusal('not-found', 'The history has no such version.');
    await this.save(workspace, name, version.content, 'Restore');
  }

  async saveOptions(workspace: Workspace, overrides: OptionTexts): Promise<void> {
    resolveOptions(overrides);
    const name = `${workspace.key.problem}.optn`;
    if (Object.keys(overrides).length > 0) {
      await this.save(workspace, name, [Buffer.from(recordText(overrides))], 'Edit');
    } else if (workspace.files.files.has(name)) await this.delete(workspace, name);
  }

  private async record(
    { actor, key, history }: Workspace,
    name: string,
    content: AsyncIterable<Buffer> | null,
    verb: string,
  ): Promise<void> {
    await this.store.workspaces.markAltered(key);
    await history.commit({ name, content, author: actor.user, subject: `${verb} ${name}` });
  }
}
