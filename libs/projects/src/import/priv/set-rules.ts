import { basename, resolve } from 'node:path';
import { type Actor, OPERATOR } from '#libs/accounts';
import type { Name } from '#libs/names';
import type { ProblemKey, Scope, Store } from '#libs/store';
import { decodeText } from '#libs/text';
import { Access, scopeOf } from '../../access.js';
import { outwards, readPermissionFile } from '../../permission-files.js';
import { type Permissions, SHARED_PERMISSIONS } from '../../permissions.js';
import type { Publisher } from '../../publisher.js';
import { readSmallFile } from '../directory.js';
import { type FoundProblem, inside, type Place } from '../problem-set.js';
import { type Conversion, convertPriv } from './convert.js';
import { PRIV, type PrivFile } from './priv-file.js';

async function privIn(folder: Place): Promise<PrivFile[]> {
  const { path, label } = inside(folder, PRIV);
  const content = await readSmallFile(path, label);
  return content ? [{ label, text: decodeText(content, label).text }] : [];
}

/** The root's, in projects/, and then the project's. */
async function widerFiles({ around }: FoundProblem): Promise<PrivFile[]> {
  const folders = around.filter(
    ({ path }, index) => index === around.length - 1 || basename(resolve(path)) === 'projects',
  );
  return (await Promise.all(folders.map(privIn))).flat();
}

/** Brings the +priv+ files of one set into one project. */
export class SetRules {
  /** Those about the project's own rules. */
  readonly warnings: string[] = [];
  private isProjectDone = false;

  constructor(
    private readonly store: Store,
    private readonly publisher: Publisher,
    private readonly target: { actor: Actor; project: Name; problems: FoundProblem[] },
  ) {}

  /** The problem's own rules. The project has its own by then, so that no denial comes late. */
  async prepare(found: FoundProblem, key: ProblemKey): Promise<Conversion> {
    const [wider, own] = await Promise.all([widerFiles(found), privIn(found)]);
    if (wider.length === 0) return this.convert([], own, scopeOf(key));
    if (await this.suitProject()) {
      if (!this.isProjectDone) await this.addToProject(wider);
      return this.convert(wider, own, scopeOf(key));
    }
    const conversion = await this.convert([], [...wider, ...own], scopeOf(key));
    const labels = wider.map(({ label }) => label).join(' and ');
    conversion.warnings.push(`The rules of ${labels} went to this problem, not to the project.`);
    return conversion;
  }

  /** The rules of one of several projects must not open the problems of another. */
  private async suitProject(): Promise<boolean> {
    const { actor, project, problems } = this.target;
    if (new Set(problems.map(({ around }) => around.at(-1)?.path)).size > 1) return false;
    return (await new Access(this.store).grantsIn(actor, [project]))('owner');
  }

  private async addToProject(files: PrivFile[]): Promise<void> {
    const { actor, project } = this.target;
    const { permissions, warnings } = await this.convert([], files, [project]);
    if (actor === OPERATOR && !(await this.store.projects.has(project)))
      await this.store.projects.create(project, SHARED_PERMISSIONS, { groups: {}, rules: [] });
    await this.publisher.addProjectRules(actor, project, permissions);
    this.warnings.push(...warnings);
    this.isProjectDone = true;
  }

  private async convert(wider: PrivFile[], own: PrivFile[], scope: Scope): Promise<Conversion> {
    const known: Permissions['groups'] = {};
    for (const each of own.length > 0 ? outwards(scope).reverse() : [])
      Object.assign(
        known,
        (await readPermissionFile(this.store, each, SHARED_PERMISSIONS))?.groups,
      );
    const { permissions, warnings } = convertPriv(wider, own, known);
    const owners = permissions.rules
      .filter(({ effect, privileges }) => effect === 'allow' && privileges.includes('owner'))
      .map(({ who }) => who);
    for (const who of owners) {
      if (who === 'everyone' || 'pattern' in who) {
        const whom = who === 'everyone' ? '' : ` whose name matches ${who.pattern}`;
        warnings.push(`${PRIV} makes an owner of every account${whom}, now or later.`);
        continue;
      }
      const names = 'account' in who ? [who.account] : (permissions.groups[who.group] ?? []);
      for (const name of names) {
        if ((await this.store.users.spelling(name)) === name) continue;
        warnings.push(
          `${PRIV} makes an owner of ${name}, who has no account: anyone may take that name.`,
        );
      }
    }
    return { permissions, warnings };
  }
}
