import { posix } from 'node:path';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import type { Manifest, ProblemKey, ProblemVersion, Store } from '#libs/store';
import { decodeText } from '#libs/text';
import { Access, scopeOf } from '../access.js';
import { Actions } from '../activity/index.js';
import { pack, type PackedFile, textFile } from './archive/pack.js';
import { stemOf } from './epm-stem.js';
import { givenSeconds, TIME_LIMIT_FILE } from './icpc/limits.js';
import { readMetadata } from './icpc/metadata.js';
import type { PackageTexts } from './icpc/package-files.js';

export interface Export {
  fileName: string;
  content: AsyncIterable<Buffer>;
}

const LEFT_OUT = 'LEFT-OUT.txt';

/** Writes the latest versions of problems as archives that import to the same verdicts. */
export class Exporter {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    private readonly actions = new Actions(store),
  ) {
    this.access = new Access(store);
  }

  async problem(actor: Actor, key: ProblemKey): Promise<Export> {
    const { problem } = key;
    await this.access.require(actor, scopeOf(key), ['download'], `download ${problem}`);
    const version = await this.store.problems.latest(key);
    if (!version) throw new Refusal('not-found', `${problem} has just been removed.`);
    await this.actions.record({
      account: actor.account,
      type: 'download',
      project: key.project,
      name: problem,
    });
    return { fileName: `${problem}.tgz`, content: pack(await filesOf(problem, version)) };
  }

  /** Holds the problems that the actor may download, and names the others that they can see. */
  async project(actor: Actor, project: Name): Promise<Export> {
    await this.access.enter(actor, [project]);
    const files: PackedFile[] = [];
    const withheld: Name[] = [];
    for (const { problem, version, may } of await this.access.problemsOf(actor, project)) {
      if (may('download')) files.push(...(await filesOf(problem, version)));
      else withheld.push(problem);
    }
    if (files.length === 0) {
      await this.access.require(actor, [project], ['download'], `download ${project}`);
      throw new Refusal('invalid', `${project} has no problem that you may download.`);
    }
    if (withheld.length > 0)
      files.push(textFile(LEFT_OUT, `You may not download:\n${withheld.join('\n')}\n`));
    await this.actions.record({ account: actor.account, type: 'download', project, name: null });
    return { fileName: `${project}.tgz`, content: pack(within(project, files)) };
  }
}

const within = (folder: string, files: PackedFile[]): PackedFile[] =>
  files.map((file) => ({ ...file, path: `${folder}/${file.path}` }));

async function filesOf(problem: Name, version: ProblemVersion): Promise<PackedFile[]> {
  const { manifest } = version;
  const files = Object.entries(manifest.files).map(([path, { bytes }]) => ({
    path,
    bytes,
    content: () => version.stream(path),
  }));
  const isIcpc = manifest.origin === 'icpc';
  return within(
    problem,
    isIcpc ? await withLimit(files, version) : named(problem, files, manifest),
  );
}

/** Another host would measure another limit. */
async function withLimit(files: PackedFile[], version: ProblemVersion): Promise<PackedFile[]> {
  const { manifest } = version;
  const texts: PackageTexts = {
    warnings: [],
    has: (path) => Object.hasOwn(manifest.files, path),
    text: async (path) => decodeText(await version.read(path), path).text,
  };
  if (manifest.timeRule || (await givenSeconds(texts, await readMetadata(texts)))) return files;
  const limit = textFile(TIME_LIMIT_FILE, `${manifest.limits.cpuMs.native / 1000}\n`);
  return [...files.filter(({ path }) => path !== TIME_LIMIT_FILE), limit];
}

/** A problem that was renamed may still have P.optn and generate-P under a name that is now lost. */
function named(problem: Name, files: PackedFile[], manifest: Manifest): PackedFile[] {
  const paths = files.map(({ path }) => path);
  const [sign] = [
    ...[manifest.generator, manifest.filter].flatMap((helper) =>
      helper.kind === 'program' ? posix.parse(helper.program.main).name.replace(/^\w+?-/, '') : [],
    ),
    ...[manifest.statement ?? [], paths.filter((path) => /^[^/]+\.optn$/.test(path))]
      .flat()
      .map((path) => posix.parse(path).name),
  ];
  if (sign === undefined || sign === stemOf(problem, paths)) return files;
  const renamed = files.map((file) => {
    const { dir, name, ext } = posix.parse(file.path);
    const prefix = ['', 'generate-', 'filter-', 'display-'].find((one) => one + sign === name);
    if (prefix === undefined || (prefix === '' && !/^\.(optn|md|pdf|tex)$/.test(ext))) return file;
    return { ...file, path: posix.join(dir, prefix + problem + ext) };
  });
  // Options under the folder's name settle which name the files go by.
  const options = `${problem}.optn`;
  if (renamed.some(({ path }) => path === options)) return renamed;
  return [...renamed, textFile(options, '{}\n')];
}
