import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '#libs/errors';
import { readSource, type Source } from '#libs/judge';
import {
  type Inventory,
  type KnownFile,
  type Makefile,
  makefileSchema,
  type OptionTexts,
  Planner,
  readOptionTexts,
  templates,
} from '#libs/problems';
import type { ByteRange, Parent, ProblemVersion, Store, WorkspaceKey } from '#libs/store';
import { decodeText, parseJson } from '#libs/text';
import { projectFiles } from './project-files.js';

export interface VisibleFile extends KnownFile {
  bytes: number;
}

/**
 * A problem directory as one account sees it: its own files over those of its parent that it may
 * read. Pages and programs get files only from here, so neither can reach a hidden one.
 */
export class FileSet implements Inventory {
  readonly problem: string;
  readonly files = new Map<string, VisibleFile>();
  readonly sealed: KnownFile[] = [];
  readonly makefiles = new Map<string, Makefile>();
  readonly planner = new Planner(this, templates());
  /** The parent's options, and the account's overrides of them. */
  options: Record<'inherited' | 'own', OptionTexts> = { inherited: {}, own: {} };
  private paths: ReturnType<typeof projectFiles> = { visible: new Map(), sealed: new Map() };

  private constructor(
    private readonly store: Store,
    readonly key: WorkspaceKey,
    private readonly parent: Parent,
    readonly version: ProblemVersion | null,
  ) {
    this.problem = key.problem;
  }

  static async load(store: Store, key: WorkspaceKey, parent: Parent): Promise<FileSet> {
    const { project, problem } = key;
    const version =
      project && parent && (await store.problems.version({ project, problem }, parent.version));
    const set = new FileSet(store, key, parent, version);
    if (version) await set.addProjectFiles(version, parent.seesAll);
    await set.addOwnFiles();
    return set;
  }

  reload(): Promise<FileSet> {
    return FileSet.load(this.store, this.key, this.parent);
  }

  get(name: string): VisibleFile {
    const file = this.files.get(name);
    if (file) return file;
    throw new Refusal('not-found', `There is no file ${name}.`);
  }

  /** Whether a file of the account's hides the project's of the same name. */
  shadows(name: string): boolean {
    return this.files.get(name)?.origin === 'own' && this.paths.visible.has(name);
  }

  stream(name: string, range?: ByteRange): AsyncIterable<Buffer> {
    const path = this.get(name).origin === 'project' && this.paths.visible.get(name);
    return path && this.version
      ? this.version.stream(path, range)
      : this.store.workspaces.stream(this.key, name, range);
  }

  read(name: string): Promise<Buffer> {
    return buffer(this.stream(name));
  }

  /** A project's program comes with the project's headers, and with nothing of the account's. */
  async programText({
    name,
    origin,
  }: KnownFile): Promise<{ source: Source; support: { name: string; text: string }[] }> {
    const { version } = this;
    const path =
      origin === 'own'
        ? undefined
        : this.paths[origin === 'sealed' ? 'sealed' : 'visible'].get(name);
    if (!path || !version) return { source: readSource(name, await this.read(name)), support: [] };
    const headers = Object.keys(version.manifest.files).filter(
      (other) => dirname(other) === dirname(path) && /\.(h|hh|hpp)$/i.test(other),
    );
    const support = headers.map(async (header) => ({
      name: basename(header),
      text: decodeText(await version.read(header), header).text,
    }));
    return {
      source: readSource(path, await version.read(path)),
      support: await Promise.all(support),
    };
  }

  private async addProjectFiles(version: ProblemVersion, seesAll: boolean): Promise<void> {
    const { files } = version.manifest;
    this.paths = projectFiles(version.manifest, this.problem, seesAll);
    for (const [name, path] of this.paths.visible)
      this.files.set(name, { name, origin: 'project', bytes: files[path]?.bytes ?? 0 });
    for (const name of this.paths.sealed.keys()) this.sealed.push({ name, origin: 'sealed' });
    const optionFiles = Object.keys(files).filter((path) => /^[^/]+\.optn$/.test(path));
    const path = optionFiles.find((name) => name === `${this.problem}.optn`) ?? optionFiles[0];
    if (path) this.options.inherited = readOptionTexts(await version.read(path), path);
  }

  private async addOwnFiles(): Promise<void> {
    const { workspaces } = this.store;
    for (const file of await workspaces.files(this.key)) {
      const { name } = file;
      if (name.endsWith('.mk')) {
        const content = await buffer(workspaces.stream(this.key, name));
        this.makefiles.set(name.slice(0, -'.mk'.length), parseJson(content, name, makefileSchema));
      } else this.files.set(name, { ...file, origin: 'own' });
    }
    const name = `${this.problem}.optn`;
    if (this.files.has(name)) this.options.own = readOptionTexts(await this.read(name), name);
  }
}
