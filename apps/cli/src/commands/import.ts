import { Refusal } from '#libs/errors';
import { parseName } from '#libs/names';
import { type Imported, Importer, Publisher } from '#libs/projects';
import { Store } from '#libs/store';
import { requestMeasurement } from '#libs/submissions';
import { counted } from '#libs/text';
import { EXIT, exitStatusOfRefusal } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { complain, print, printJson, tell } from '../terminal/output.js';

interface Flags {
  project: string;
  public?: boolean;
  json?: boolean;
}

function report(imported: Imported, flags: Flags): void {
  const { project, problem, version, changed, tests, warnings, skipped } = imported;
  for (const warning of warnings) tell(`${problem}: warning: ${warning}`);
  for (const { path, reason } of skipped) tell(`${problem}: skipped ${path}: ${reason}.`);
  const count = counted(tests, 'test');
  if (flags.json) printJson({ project, problem, version, changed, tests, warnings, skipped });
  else print(`${project}/${problem}: version ${version}${changed ? '' : ' (unchanged)'}, ${count}`);
}

/** A problem with faults is left out whole, and the others are still imported. */
export async function importProblems(path: string, flags: Flags): Promise<number> {
  const project = parseName(flags.project, 'a project');
  const store = await Store.open(settingsWith().EPM_DATA);
  const importer = new Importer(store, new Publisher(store), requestMeasurement);
  let status: number = EXIT.success;
  try {
    await importer.fromPath(path, { project, isPublic: !!flags.public }, (event) => {
      if (event.kind === 'problem') report(event, flags);
      else if (event.kind === 'list') tell(`Published the list ${event.name} in ${project}.`);
      else if (event.kind === 'warning') tell(`${project}: warning: ${event.text}`);
      else if (event.kind === 'skipped') tell(`Skipped ${event.path}: ${event.reason}.`);
      else {
        complain(`${event.path} was not imported: ${event.refusal.message}`);
        status = Math.max(status, exitStatusOfRefusal(event.refusal));
      }
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    complain(error.message);
    return exitStatusOfRefusal(error);
  }
  return status;
}
