import { join } from 'node:path';
import { z } from 'zod';
import { type Name, nameSchema, timeSchema } from '#libs/names';
import { contentOf, list } from './disk.js';
import { type Paths, type Scope, within } from './paths.js';
import { exists, listNames, readRecord } from './reading.js';
import { recordText, type Writer } from './writer.js';

const REMOVED = '+removed+';
const BLOCKED = '+blocked+';

export const blockSchema = z.object({ by: nameSchema, at: timeSchema, reason: z.string() });
export type Block = z.infer<typeof blockSchema>;

/** Projects, and the files that say who may do what at the root, in a project or with a problem. */
export class ProjectStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  async names(): Promise<Name[]> {
    const names = await listNames(this.paths.scope([]));
    const live = await Promise.all(names.map((name) => this.has(name)));
    return names.filter((_, index) => live[index]);
  }

  async has(project: Name): Promise<boolean> {
    const directory = this.paths.scope([project]);
    return (await exists(directory)) && !(await exists(join(directory, REMOVED)));
  }

  /** False where the project exists: of any number of racing hosts, one gets true. */
  async create(project: Name, fileName: string, permissions: unknown): Promise<boolean> {
    const directory = this.paths.scope([project]);
    if (await this.writer.remove(join(directory, REMOVED))) {
      await this.writePermissions([project], fileName, permissions);
      return true;
    }
    return this.writer.draft(async (draft) => {
      await draft.write(fileName, recordText(permissions));
      return draft.commit(directory, [fileName]);
    });
  }

  /** Its directory stays, for the versions that its submissions were judged on. */
  markRemoved(project: Name): Promise<void> {
    return this.writer.replace(join(this.paths.scope([project]), REMOVED), '');
  }

  /** Takes away what a later project or problem of the same name must not inherit. */
  async clear(scope: Exclude<Scope, []>): Promise<void> {
    const directory = this.paths.scope(scope);
    const kept = ['+versions+', '+measured+', '+verified+', '+plan+', REMOVED];
    for (const name of await list(directory)) {
      if (!kept.includes(name) && !nameSchema.safeParse(name).success)
        await this.writer.removeTree(join(directory, name));
    }
  }

  async permissionFiles(scope: Scope): Promise<string[]> {
    return (await list(this.paths.scope(scope))).filter((name) => name.endsWith('.perm')).sort();
  }

  /** `fileName` is user.perm, or an account's own file. */
  readPermissions(scope: Scope, fileName: string): Promise<Buffer | null> {
    return contentOf(within(this.paths.scope(scope), fileName));
  }

  writePermissions(scope: Scope, fileName: string, permissions: unknown): Promise<void> {
    return this.writer.replace(within(this.paths.scope(scope), fileName), recordText(permissions));
  }

  async removePermissions(scope: Scope, fileName: string): Promise<void> {
    await this.writer.remove(within(this.paths.scope(scope), fileName));
  }

  block(scope: Scope): Promise<Block | null> {
    return readRecord(join(this.paths.scope(scope), BLOCKED), blockSchema);
  }

  async setBlock(scope: Scope, block: Block | null): Promise<void> {
    const path = join(this.paths.scope(scope), BLOCKED);
    await (block ? this.writer.replace(path, recordText(block)) : this.writer.remove(path));
  }
}
