import { Store } from '#libs/store';
import { counted } from '#libs/text';
import { checkSite } from '#libs/upkeep';
import { EXIT } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { print, printJson } from '../terminal/output.js';
import { printFault, printRepaired } from '../terminal/upkeep.js';

export async function fsck({
  repair,
  json,
}: {
  repair?: boolean;
  json?: boolean;
}): Promise<number> {
  const store = await Store.openExisting(settingsWith().EPM_DATA, repair ? 'write' : 'read');
  const report = await checkSite(store, { repair });
  const { checked, faults, repaired } = report;
  if (json) printJson({ ok: faults.length === 0, ...report });
  else {
    repaired.forEach(printRepaired);
    faults.forEach(printFault);
    const seen = [
      counted(checked.accounts, 'account'),
      counted(checked.versions, 'problem version'),
      counted(checked.submissions, 'submission'),
      counted(checked.judgements, 'judgement'),
      counted(checked.jobs, 'job'),
      counted(checked.repositories, 'repository', 'repositories'),
    ];
    const outcome = faults.length > 0 ? counted(faults.length, 'fault') : 'no faults';
    print(
      `Checked ${seen.join(', ')}: ${outcome}${repair ? `, ${repaired.length} repaired` : ''}.`,
    );
  }
  return faults.length > 0 ? EXIT.negative : EXIT.success;
}
