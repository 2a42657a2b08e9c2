import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Actor, OPERATOR, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import type { ProblemKey, Store } from '#libs/store';
import { Access, type Grants } from '../access.js';
import { importList } from '../lists/index.js';
import type { Publisher } from '../publisher.js';
import { MAX_UNPACKED_BYTES } from './archive/budget.js';
import { listDirectory, readSmallFile } from './directory.js';
import type { Skipped } from './epm-problem.js';
import { SetRules } from './priv/set-rules.js';
import { problemNameFor } from './problem-name.js';
import { findProblems, type FoundProblem, inside, type Place } from './problem-set.js';

export interface ImportRequest {
  project: Name;
  isPublic: boolean;
}

export interface Imported extends ProblemKey {
  kind: 'problem';
  title: string;
  version: number;
  changed: boolean;
  tests: number;
  warnings: string[];
  skipped: Skipped[];
}

/** One line of an import's report. */
export type ImportEvent =
  | Imported
  | { kind: 'list'; name: string }
  | { kind: 'warning'; text: string }
  | ({ kind: 'skipped' } & Skipped)
  | { kind: 'refused'; path: string; refusal: Refusal };

const LISTS = '+lists+';

/** Turns a refusal into a line of the report, so that the rest of the set still comes in. */
function orRefused(path: string, work: Promise<ImportEvent>): Promise<ImportEvent> {
  return work.catch((refusal: unknown) => {
    if (refusal instanceof Refusal) return { kind: 'refused', path, refusal };
    throw refusal;
  });
}

function checkUploadSize(name: string, bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES) throw new Refusal('too-large', `${name} is larger than 1 GiB.`);
}

/** Brings problems into a project: each one whole, or not at all. */
export class Importer {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    private readonly publisher: Publisher,
    private readonly measure: (store: Store, key: ProblemKey, version: number) => Promise<void>,
  ) {
    this.access = new Access(store);
  }

  /** Refuses whoever could neither add a problem to the project nor replace one. */
  async admit(actor: Actor, project: Name): Promise<Grants> {
    const may = await this.access.enter(actor, [project]);
    if (may('push-new')) return may;
    const problems = await this.access.problemsOf(actor, project);
    if (problems.some((problem) => problem.may('re-push'))) return may;
    return this.access.require(actor, [project], ['push-new'], `import problems into ${project}`);
  }

  /** For the operator, who may name any path of this host. */
  fromPath(
    path: string,
    request: ImportRequest,
    tell: (event: ImportEvent) => void,
  ): Promise<void> {
    return this.store.scratch((scratch) =>
      this.run(OPERATOR, { path, label: path }, { ...request, scratch }, tell),
    );
  }

  /** Reads nothing of `content` until the actor is admitted. `bytes` is only what was declared. */
  async fromUpload(
    actor: Actor,
    request: ImportRequest,
    upload: { name: string; bytes: number; content: AsyncIterable<Buffer> },
  ): Promise<ImportEvent[]> {
    requireReadWrite(actor);
    await this.admit(actor, request.project);
    const label = upload.name.replace(/.*[/\\]/s, '').slice(0, 200) || 'upload';
    checkUploadSize(label, upload.bytes);
    async function* counted(): AsyncGenerator<Buffer> {
      let bytes = 0;
      for await (const chunk of upload.content) {
        checkUploadSize(label, (bytes += chunk.length));
        yield chunk;
      }
    }
    return this.store.scratch(async (scratch) => {
      const path = join(scratch, 'upload');
      await pipeline(counted(), createWriteStream(path));
      const events: ImportEvent[] = [];
      await this.run(actor, { path, label }, { ...request, scratch }, (one) => events.push(one));
      return events;
    });
  }

  private async run(
    actor: Actor,
    source: Place,
    { project, isPublic, scratch }: ImportRequest & { scratch: string },
    tell: (event: ImportEvent) => void,
  ): Promise<void> {
    const { problems, skipped } = await findProblems(source, scratch);
    const rules = new SetRules(this.store, this.publisher, { actor, project, problems });
    const taken = new Map<Name, string>();
    const homes = new Map<string, Place>();

    const add = async (found: FoundProblem): Promise<Imported> => {
      const version = await found.read();
      const { name, manifest, warnings } = version;
      const key = { project, problem: problemNameFor(name) };
      if (key.problem !== name)
        warnings.unshift(`${JSON.stringify(name)} cannot name a problem, so it is ${key.problem}.`);
      const namesake = taken.get(key.problem);
      if (namesake) throw new Refusal('conflict', `${namesake} has the same name.`);
      taken.set(key.problem, found.label);

      await this.publisher.check(actor, key, { action: 'import', isPublic });
      const { permissions, warnings: ofRules } = await rules.prepare(found, key);
      const { number, changed } = await this.publisher.publish(actor, key, version, {
        action: 'import',
        isPublic,
        ...(permissions.rules.length > 0 && { permissions }),
      });
      if (manifest.timeRule) await this.measure(this.store, key, number);
      const home = found.around.at(-1);
      if (home) homes.set(home.path, home);
      return {
        kind: 'problem',
        ...key,
        title: manifest.title,
        version: number,
        changed,
        tests: manifest.tests.length,
        warnings: [...warnings, ...ofRules],
        skipped: version.skipped,
      };
    };

    for (const found of problems) tell(await orRefused(found.label, add(found)));
    for (const text of rules.warnings) tell({ kind: 'warning', text });
    for (const home of homes.values()) {
      if (!(await listDirectory(home.path)).directories.includes(LISTS)) continue;
      const folder = inside(home, LISTS);
      for (const name of (await listDirectory(folder.path)).files.keys()) {
        const file = inside(folder, name);
        tell(await orRefused(file.label, this.addList(actor, project, file, name)));
      }
    }
    for (const each of skipped) tell({ kind: 'skipped', ...each });
  }

  private async addList(
    actor: Actor,
    project: Name,
    file: Place,
    name: string,
  ): Promise<ImportEvent> {
    const skip = (reason: string): ImportEvent => ({ kind: 'skipped', path: file.label, reason });
    if (!name.endsWith('.list')) return skip('not a .list file');
    if (!(await this.access.grantsIn(actor, [project]))('publish-all'))
      return skip('to publish a list takes the privilege publish-all');
    await importList(this.store, project, name, (await readSmallFile(file.path, name)) ?? '');
    return { kind: 'list', name: name.slice(0, -'.list'.length) };
  }
}
