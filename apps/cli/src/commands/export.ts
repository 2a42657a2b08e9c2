import { rename, rm, writeFile } from 'node:fs/promises';
import { OPERATOR } from '#libs/accounts';
import { HostFault, messageOf, Refusal } from '#libs/errors';
import { randomId } from '#libs/names';
import { Exporter, problemKey, projectName } from '#libs/projects';
import { Store } from '#libs/store';
import { EXIT } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { print } from '../terminal/output.js';

export async function exportProblems(what: string, flags: { output?: string }): Promise<number> {
  const data = settingsWith().EPM_DATA;
  if (!(await Store.holdsSite(data)))
    throw new Refusal('not-found', `${data} holds no site. Set EPM_DATA to the site's directory.`);
  const exporter = new Exporter(await Store.open(data));
  const [, project = '', problem] = /^([^/]*)(?:\/(.+)?)?$/s.exec(what) ?? [];
  const { fileName, content } = await (problem === undefined
    ? exporter.project(OPERATOR, projectName(project))
    : exporter.problem(OPERATOR, problemKey(project, problem)));

  // A failed export leaves an earlier one as it was.
  const output = flags.output ?? fileName;
  const partial = `${output}.${randomId()}.part`;
  try {
    await writeFile(partial, content);
    await rename(partial, output);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => undefined);
    const message = messageOf(cause).replace(partial, output);
    throw new HostFault(`Cannot write ${output}: ${message}.`, { cause });
  }
  print(output);
  return EXIT.success;
}
