import { Refusal } from '#libs/errors';
import type { Budget } from './budget.js';
import type { Entry } from './entries.js';

interface Folder {
  kind: 'directory';
  parent: Folder | null;
  children: Map<string, Item>;
}
interface Link {
  kind: 'link';
  /** Where its target starts from. */
  base: Folder;
  target: string;
  path: string;
}
type Item = Folder | Link | { kind: 'file'; path: string; bytes: number };

/** A file that a link stands for. Its source is null where the link leads nowhere. */
export interface Copy {
  path: string;
  source: string | null;
}

const MAX_DEPTH = 32;
const MAX_PATH_BYTES = 1024;
const MAX_NAME_BYTES = 255;
/** Of following one link, through any others. */
const MAX_STEPS = 200;

const isAbsolute = (path: string): boolean => /^([/\\]|[A-Za-z]:[/\\])/.test(path);
const partsOf = (path: string): string[] =>
  path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');

function refuse(name: string, fault: string): never {
  throw new Refusal('invalid', `The entry ${name.slice(0, 300)} ${fault}.`);
}

/** Where an entry goes within the archive's folder. Windows archivers write backslashes. */
export function pathOf({ name }: Pick<Entry, 'name'>): string {
  const parts = partsOf(name);
  if (isAbsolute(name) || parts.includes('..')) refuse(name, 'leaves the archive');
  if (name.includes('\0')) refuse(name, 'has a null character in its name');
  if (
    parts.length > MAX_DEPTH ||
    Buffer.byteLength(name) > MAX_PATH_BYTES ||
    parts.some((part) => Buffer.byteLength(part) > MAX_NAME_BYTES)
  )
    refuse(name, 'has too long a path');
  return parts.join('/');
}

/** The tree of an archive. Links are followed here, in memory, and never on disk. */
export class Layout {
  private readonly root: Folder = { kind: 'directory', parent: null, children: new Map() };
  private readonly links: Link[] = [];

  constructor(private readonly budget: Budget) {}

  add(entry: Entry): void {
    const { name, kind, bytes, target } = entry;
    const path = pathOf(entry);
    this.budget.spend(name, bytes);
    if (kind === 'special') refuse(name, 'is no plain file, folder or link');
    const parts = partsOf(path);
    const last = kind === 'directory' ? null : (parts.pop() ?? refuse(name, 'has no name'));
    const folder = parts.reduce((parent, part) => this.folder(parent, part, name), this.root);
    if (last === null) return;
    if (folder.children.has(last)) refuse(name, 'is in the archive twice');
    if (kind === 'file') {
      folder.children.set(last, { kind, path, bytes });
      return;
    }
    const link: Link = { kind: 'link', base: kind === 'link' ? folder : this.root, target, path };
    folder.children.set(last, link);
    this.links.push(link);
  }

  /** What to make in place of the links, once every entry is added. */
  copies(): Copy[] {
    return this.links.flatMap((link) => this.expand(link, link.path, []));
  }

  private folder(parent: Folder, part: string, name: string): Folder {
    const known = parent.children.get(part);
    if (known?.kind === 'directory') return known;
    if (known) refuse(name, `lies under ${known.path}, which is a ${known.kind}`);
    this.budget.spendFolder(name);
    const folder: Folder = { kind: 'directory', parent, children: new Map() };
    parent.children.set(part, folder);
    return folder;
  }

  private expand(item: Item, path: string, around: Folder[]): Copy[] {
    const found = item.kind === 'link' ? this.follow(item, { steps: 0 }) : item;
    if (found?.kind === 'file') {
      // The link itself was counted as an entry.
      this.budget.spend(path, found.bytes, around.length > 0 ? 1 : 0);
      return [{ path, source: found.path }];
    }
    this.budget.spend(path, 0, around.length > 0 ? 1 : 0);
    if (!found || around.includes(found) || (item.kind === 'link' && holds(found, item)))
      return [{ path, source: null }];
    return [...found.children].flatMap(([name, child]) =>
      this.expand(child, pathOf({ name: `${path}/${name}` }), [...around, found]),
    );
  }

  private follow(link: Link, walk: { steps: number }): Exclude<Item, Link> | null {
    const leave = (): never =>
      refuse(link.path, `is a link to ${link.target.slice(0, 300)}, which leaves the archive`);
    if (isAbsolute(link.target)) leave();
    let at: Exclude<Item, Link> | null = link.target === '' ? null : link.base;
    for (const part of partsOf(link.target.slice(0, MAX_PATH_BYTES))) {
      if (at?.kind !== 'directory' || ++walk.steps > MAX_STEPS) return null;
      const next: Item | undefined = part === '..' ? (at.parent ?? leave()) : at.children.get(part);
      at = next?.kind === 'link' ? this.follow(next, walk) : (next ?? null);
    }
    return at;
  }
}

function holds(folder: Folder, link: Link): boolean {
  for (let at: Folder | null = link.base; at; at = at.parent) if (at === folder) return true;
  return false;
}
