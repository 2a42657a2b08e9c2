import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { OPERATOR, Tokens, Users } from '#libs/accounts';
import { Publisher, readEpmProblem } from '#libs/projects';

export async function writeFiles(directory, files) {
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(directory, name)), { recursive: true });
    await writeFile(join(directory, name), content);
  }
}

/** Returns the new user's API token. */
export async function addUser(store, uid, admin = false) {
  await new Users(store).add({ uid, email: `${uid}@example.edu`, admin });
  return new Tokens(store).issue(uid);
}

/** Returns its manifest. */
export async function publishProblem(store, directory, options = {}) {
  const { project = 'course', isPublic = true } = options;
  const version = await readEpmProblem(directory);
  const key = { project, problem: version.name };
  await new Publisher(store).publish(OPERATOR, key, version, { action: 'import', isPublic });
  return version.manifest;
}
