import { OPERATOR } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { parseName } from '#libs/names';
import { findProblems, Publisher } from '#libs/projects';
import { Store } from '#libs/store';
import { EXIT, exitStatusOfRefusal } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { complain, print, printJson, tell } from '../terminal/output.js';

interface Flags {
  project: string;
  public?: boolean;
  json?: boolean;
}

/** A problem with faults is left out whole, and the others are still imported. */
export async function importProblems(path: string, flags: Flags): Promise<number> {
  const project = parseName(flags.project, 'a project');
  const store = await Store.open(settingsWith().EPM_DATA);
  return store.scratch(async (scratch) => {
    const { problems } = await findProblems({ path, label: path }, scratch);
    const taken = new Map<string, string>();
    let status: number = EXIT.success;

    for (const { label: directory, read } of problems) {
      try {
        const version = await read();
        const problem = parseName(version.name, 'a problem');
        const namesake = taken.get(problem);
        if (namesake) throw new Refusal('conflict', `${namesake} has the same name.`);
        taken.set(problem, directory);

        const options = { action: 'import', isPublic: !!flags.public } as const;
        const { number, changed } = await new Publisher(store).publish(
          OPERATOR,
          { project, problem },
          version,
          options,
        );
        const { warnings } = version;
        const tests = version.manifest.tests.length;
        for (const warning of warnings) tell(`${problem}: warning: ${warning}`);
        if (flags.json) printJson({ project, problem, version: number, changed, tests, warnings });
        else {
          const count = `${tests} ${tests === 1 ? 'test' : 'tests'}`;
          print(
            `${project}/${problem}: version ${number}${changed ? '' : ' (unchanged)'}, ${count}`,
          );
        }
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        complain(`${directory} was not imported: ${error.message}`);
        status = Math.max(status, exitStatusOfRefusal(error));
      }
    }
    return status;
  });
}
