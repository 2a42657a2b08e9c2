import type { Command } from 'commander';
import { json, type Lazy } from './common.js';

export function addPlanCommands(program: Command, lazy: Lazy): void {
  program.commandsGroup('Run a course or a contest:');
  program
    .command('roster')
    .description('work with class lists')
    .command('check')
    .description('read a class list as an import would, and name each faulty row')
    .argument('<file>')
    .addOption(json())
    .action(lazy(async () => (await import('../commands/roster.js')).checkRoster));
  program
    .command('standings')
    .description('rank the teams of a CLICS event feed')
    .argument('<feed>', 'a file, or - for standard input')
    .addOption(json())
    .action(lazy(async () => (await import('../commands/standings.js')).standings));
}
