import { CommanderError } from 'commander';
import { HostFault, Refusal } from '#libs/errors';
import { EXIT } from './exit-status.js';
import { buildProgram } from './program.js';

/** A system call's error names its cause and its file. Anything else is a bug, and needs its stack. */
function isSelfExplaining(error: unknown): error is Error {
  const isOfSystem = error instanceof Error && 'syscall' in error;
  return isOfSystem || error instanceof Refusal || error instanceof HostFault;
}

async function run(words: string[]): Promise<number> {
  let status: number = EXIT.success;
  try {
    await buildProgram((result) => (status = result)).parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.fault;
    const { complain } = await import('./terminal/output.js');
    complain(
      isSelfExplaining(error)
        ? error.message
        : String(error instanceof Error ? error.stack : error),
    );
    return EXIT.fault;
  }
}

// A reader such as head may leave early.
process.stdout.on('error', () => process.exit(EXIT.fault));
process.stderr.on('error', () => undefined);

const status = await run(process.argv.slice(2));
// Once output is out, a connection still trying to reach Redis must not keep the process alive.
process.stdout.write('', () => process.exit(status));
