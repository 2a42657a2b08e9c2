import type { Command } from 'commander';
import { json, type Lazy } from './common.js';

export function addFleetCommands(program: Command, lazy: Lazy): void {
  program
    .command('status')
    .description('show the queue, the workers and the failed jobs')
    .option('--watch', 'show it again every two seconds')
    .addOption(json())
    .action(lazy(async () => (await import('../commands/status.js')).status));
  program
    .command('drain')
    .description('let a worker finish its jobs and take no more')
    .argument('<worker>', 'its ID, or a host name for all on that host')
    .option('--resume', 'let it take jobs again')
    .option('--wait', 'return only once it has done so')
    .action(lazy(async () => (await import('../commands/drain.js')).drain));
  program
    .command('pause')
    .description('let no job start; submissions are still accepted')
    .action(lazy(async () => (await import('../commands/pause.js')).pause));
  program
    .command('resume')
    .description('let jobs start again')
    .action(lazy(async () => (await import('../commands/pause.js')).resume));
}
