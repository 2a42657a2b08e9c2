import { type Command, InvalidArgumentError } from 'commander';
import { json, type Lazy } from './common.js';

function parseKeep(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 999999.');
}

export function addUpkeepCommands(program: Command, lazy: Lazy): void {
  program
    .command('backup')
    .description('copy the site, while it runs, to a .tgz or to a dated file in a directory')
    .argument('<path>')
    .option('--keep <n>', "in a directory, remove all but this site's newest n", parseKeep)
    .addOption(json())
    .action(lazy(async () => (await import('../commands/backup.js')).backup));
  program
    .command('restore')
    .description('make a site of a backup, in an EPM_DATA that is empty or absent')
    .argument('<file>')
    .addOption(json())
    .action(lazy(async () => (await import('../commands/backup.js')).restoreBackup));
  program
    .command('fsck')
    .description("check the site's data, while it runs, and name each remedy")
    .option('--repair', 'add missing jobs, index entries and claims; nothing is removed')
    .addOption(json())
    .action(lazy(async () => (await import('../commands/fsck.js')).fsck));
  program
    .command('clean')
    .description("remove passed tests' old outputs, old trials and old cache entries")
    .option('--dry-run', 'only count what would be removed')
    .addOption(json())
    .action(lazy(async () => (await import('../commands/clean.js')).clean));
}
