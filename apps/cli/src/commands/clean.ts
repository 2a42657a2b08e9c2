import { Store } from '#libs/store';
import { counted, size } from '#libs/text';
import { Cleaner } from '#libs/upkeep';
import { EXIT } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { print, printJson, tell } from '../terminal/output.js';

export async function clean({
  dryRun = false,
  json,
}: {
  dryRun?: boolean;
  json?: boolean;
}): Promise<number> {
  const { EPM_DATA, EPM_KEEP_OUTPUT_DAYS: keepOutputDays } = settingsWith();
  const store = await Store.openExisting(EPM_DATA, dryRun ? 'read' : 'write');
  const report = await new Cleaner(store, { keepOutputDays, dryRun }).cleanAll();
  if (json) printJson({ dryRun, ...report });
  else {
    for (const { path, cause } of report.skipped) tell(`Skipped ${path}: ${cause}`);
    const removed = [
      `${counted(report.outputs, 'output')} of passed tests`,
      counted(report.trials, 'trial'),
      ...(report.candidates > 0
        ? [`${counted(report.candidates, 'unused result')} of rejudges`]
        : []),
      counted(report.cacheEntries, 'cache entry', 'cache entries'),
      counted(report.failures, 'stale failure record'),
    ];
    print(`${dryRun ? 'Would remove' : 'Removed'} ${removed.join(', ')}: ${size(report.bytes)}.`);
    print(
      `${dryRun ? 'Would pack' : 'Packed'} ${counted(report.repositories, 'repository', 'repositories')}.`,
    );
  }
  return report.skipped.length > 0 ? EXIT.negative : EXIT.success;
}
