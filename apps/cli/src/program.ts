import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { json, type Lazy } from './program/common.js';
import { addFleetCommands } from './program/fleet.js';
import { addPlanCommands } from './program/plans.js';
import { addUpkeepCommands } from './program/upkeep.js';

const MAX_SLOTS = 1024;

function parseSlots(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_SLOTS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_SLOTS}.`);
}

const sandbox = (): Option =>
  new Option('--sandbox <kind>', 'where programs run; overrides EPM_SANDBOX').choices([
    'auto',
    'docker',
    'bubblewrap',
    'none',
  ]);
const slots = (): Option =>
  new Option('--slots <n>', 'jobs to run at once (default: one for each core)').argParser(
    parseSlots,
  );
const run = (): Option => new Option('--run <name>', 'use the tests of this .run file');

/** Each command's code is loaded only when it runs, so that small commands start quickly. */
export function buildProgram(setStatus: (status: number) => void): Command {
  const lazy: Lazy =
    (load) =>
    async (...args) =>
      setStatus(await (await load())(...(args as never[])));

  const manifest = readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8');
  const program = new Command('epm')
    .description('The Educational Problem Manager: a judge for programming courses and contests')
    .version((JSON.parse(manifest) as { version: string }).version)
    .enablePositionalOptions()
    .exitOverride();

  program.commandsGroup('Run a site:');
  program
    .command('setup')
    .description('install what this host lacks: Redis, git, and a sandbox with its compilers')
    .addOption(sandbox())
    .action(lazy(async () => (await import('./commands/setup.js')).setup));
  program
    .command('serve')
    .description('run a gateway, a worker and, unless EPM_REDIS_URL is set, a Redis')
    .addOption(sandbox())
    .addOption(slots())
    .option('--examples', 'load the example problems, unless the site has them')
    .action(lazy(async () => (await import('./commands/serve.js')).serve));
  program
    .command('gateway')
    .description('serve HTTP and enqueue jobs')
    .action(lazy(async () => (await import('./commands/gateway.js')).gateway));
  program
    .command('worker')
    .description('take jobs and run them in sandboxes')
    .addOption(sandbox())
    .addOption(slots())
    .action(lazy(async () => (await import('./commands/worker.js')).worker));
  program
    .command('doctor')
    .description('check this host and name each remedy')
    .addOption(sandbox())
    .addOption(json())
    .action(lazy(async () => (await import('./commands/doctor.js')).doctor));
  program
    .command('import')
    .description('add a problem or a set of them, from a directory, zip or tar.gz')
    .argument('<path>')
    .requiredOption('--project <name>', 'the project to hold them')
    .option('--public', 'let every account see, pull and submit them')
    .addOption(json())
    .action(lazy(async () => (await import('./commands/import.js')).importProblems));
  program
    .command('export')
    .description('write a project, or one problem, as a .tgz that imports to the same verdicts')
    .argument('<project[/problem]>')
    .option('-o, --output <file>', 'default: its name with .tgz')
    .action(lazy(async () => (await import('./commands/export.js')).exportProblems));
  program
    .command('user')
    .description('manage users')
    .command('add')
    .description('make an account')
    .argument('<uid>')
    .argument('<email>')
    .option('--admin', 'make it an administrator')
    .action(lazy(async () => (await import('./commands/user.js')).addUser));
  program
    .command('token')
    .description('print a new API token for a user')
    .argument('<uid>')
    .action(lazy(async () => (await import('./commands/user.js')).issueToken));

  program.commandsGroup('Look after a site:');
  addFleetCommands(program, lazy);
  addUpkeepCommands(program, lazy);

  program.commandsGroup('Use a site:');
  program
    .command('login')
    .description('remember a site and an API token, asked for or read from standard input')
    .argument('<url>')
    .action(lazy(async () => (await import('./commands/login.js')).login));
  program
    .command('submit')
    .description('submit a solution and wait for its result')
    .argument('<file>')
    .option('--project <name>', 'default: the only project that has the problem')
    .option('--problem <name>', "default: the file's name")
    .addOption(run())
    .addOption(json())
    .action(lazy(async () => (await import('./commands/submit.js')).submit));

  program.commandsGroup('Without a site:');
  program
    .command('judge')
    .description('judge solutions on an EPM problem or ICPC package: a directory or an archive')
    .argument('<problem>')
    .argument('<solutions...>')
    .addOption(run())
    .addOption(sandbox())
    .addOption(json())
    .action(lazy(async () => (await import('./commands/judge.js')).judge));
  program
    .command('verify')
    .description("judge a problem's own solutions, and compare each with what is expected of it")
    .argument('<problem>')
    .addOption(sandbox())
    .addOption(json())
    .action(lazy(async () => (await import('./commands/verify.js')).verify));
  program
    .command('display')
    .description('draw a .disp file as a PDF')
    .argument('<file>')
    .option('-o, --output <file>', "default: the drawing's name with .pdf")
    .action(lazy(async () => (await import('./commands/display.js')).display));
  program
    .command('score')
    .description('compare an output with the expected one; see "epm score --help"')
    // Its options are single-dash words, which it reads itself.
    .argument('[words...]')
    .helpOption(false)
    .allowUnknownOption()
    .passThroughOptions()
    .action(lazy(async () => (await import('./commands/score.js')).score));
  addPlanCommands(program, lazy);
  return program;
}
