import { buffer } from 'node:stream/consumers';
import { messageOf, Refusal } from '#libs/errors';
import { History } from '#libs/history';
import { makefileSchema } from '#libs/problems';
import { readPermissionFile } from '#libs/projects';
import type { Store, SubjectOf } from '#libs/store';
import { parseJson } from '#libs/text';
import { type Finding, FROM_BACKUP, missing } from './finding.js';

export async function checkVersion(
  { volume }: Store,
  subject: SubjectOf<'version'>,
): Promise<Finding[]> {
  const manifest = await volume.manifest(subject);
  if (!manifest) return [missing(volume.shownFile(subject, volume.fileNames.manifest))];
  const findings: Finding[] = [];
  for (const [name, { sha256 }] of Object.entries(manifest.files)) {
    const path = volume.shownFile(subject, name);
    if (!(await volume.status(subject, name))) findings.push(missing(path));
    else if ((await volume.sha256(subject, name)) !== sha256) {
      const cause = "It has changed since it was published: its hash is not the manifest's.";
      findings.push({
        path,
        cause,
        remedy: `${FROM_BACKUP} To change a problem, push or import it.`,
      });
    }
  }
  return findings;
}

export async function checkPermissions(
  store: Store,
  { scope, fileName, path }: SubjectOf<'permissions'>,
): Promise<Finding[]> {
  try {
    await readPermissionFile(store, scope, fileName);
    return [];
  } catch (error) {
    if (!(error instanceof Error && error.cause instanceof Refusal)) throw error;
    const remedy = 'Correct it. Until then, every request that it bears on fails.';
    return [{ path, cause: messageOf(error), remedy }];
  }
}

export async function checkMakefile(
  { workspaces }: Store,
  { key, name, path }: SubjectOf<'makefile'>,
): Promise<Finding[]> {
  const content = await buffer(workspaces.stream(key, name));
  try {
    parseJson(content, name, makefileSchema);
    return [];
  } catch (error) {
    const remedy = 'Remove it, and the file that it made, which can be made again.';
    return [{ path, cause: messageOf(error), remedy }];
  }
}

export async function checkHistory(
  store: Store,
  { key, path }: SubjectOf<'history'>,
): Promise<Finding[]> {
  const cause = await new History(store.workspaces.historyPath(key)).damage();
  const remedy = `${FROM_BACKUP} Or move it away: the account's files stay, and a new history begins.`;
  return cause ? [{ path, cause, remedy }] : [];
}
