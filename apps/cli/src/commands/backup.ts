import { stopRequested } from '#libs/runtime';
import { Store } from '#libs/store';
import { counted, printable, size } from '#libs/text';
import { backUp, restore } from '#libs/upkeep';
import { EXIT } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { print, printJson, tell } from '../terminal/output.js';
import { printFault } from '../terminal/upkeep.js';

/** So that Ctrl-C leaves nothing half made behind. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  void stopRequested().then(() => controller.abort());
  return controller.signal;
}

export async function backup(
  path: string,
  flags: { keep?: number; json?: boolean },
): Promise<number> {
  const store = await Store.openExisting(settingsWith().EPM_DATA, 'read');
  const made = await backUp(store, path, { keep: flags.keep, signal: interruption() });
  for (const { path, reason } of made.omitted) tell(`Left out ${path}: ${reason}.`);
  if (flags.json) printJson(made);
  else {
    tell(
      `Copied ${counted(made.files, 'file')}, ${size(made.bytes)}, into ${size(made.archiveBytes)}.`,
    );
    for (const file of made.removed) tell(`Removed ${file}.`);
    print(printable(made.file));
  }
  return EXIT.success;
}

export async function restoreBackup(file: string, flags: { json?: boolean }): Promise<number> {
  const data = settingsWith().EPM_DATA;
  const restored = await restore(file, data, interruption());
  const { startedAt, submissions, files, jobs, settled, faults } = restored;
  if (flags.json) printJson(restored);
  else {
    faults.forEach(printFault);
    const held = `${counted(submissions, 'submission')}, ${counted(files, 'file')}`;
    print(`Restored the site as of ${startedAt} into ${printable(data)}: ${held}.`);
    if (settled.length > 0)
      print(
        `Finished or undid ${counted(settled.length, 'write')} that the backup caught halfway.`,
      );
    if (jobs > 0)
      print(`${counted(jobs, 'job')} will be taken up once a gateway and a worker run.`);
    if (faults.length > 0)
      print(`The site had ${counted(faults.length, 'fault')} when it was copied: see above.`);
  }
  return faults.length > 0 ? EXIT.negative : EXIT.success;
}
