import { constants } from 'node:os';
import { text } from 'node:stream/consumers';
import type { Command, Ending, Outcome, Sandbox } from '#libs/sandbox';

/** Only the innermost: unwinding all of an overflowed stack would take minutes. */
const FRAMES = 40;
/** What gdb may use on top of the program's limits. */
const GDB = { cpuMs: 10_000, wallMs: 20_000, memoryBytes: 384 * 2 ** 20, outputBytes: 2 ** 20 };

const DIRECTORY = 'gdb';
const TRANSCRIPT = 'transcript';

const SETTINGS = [
  ...['startup-with-shell', 'auto-load', 'debuginfod enabled'].map((name) => `set ${name} off`),
  // Docker's seccomp profile would refuse it.
  'set disable-randomization off',
  'maintenance set worker-threads 0',
  // A stack needs no thread library, and with it gdb loses a program that dies as it loads.
  'set libthread-db-search-path /nonexistent',
  'set width 0',
  'set print elements 60',
  'set print entry-values no',
  // Away from the program's own output.
  `set logging file ${DIRECTORY}/${TRANSCRIPT}`,
  'set logging redirect on',
  'set logging on',
  'handle all nostop noprint pass',
  'handle SIGSEGV SIGABRT SIGFPE SIGILL SIGBUS SIGSYS SIGXCPU SIGXFSZ stop print',
];

/** Each fails harmlessly unless the program ended in its way. */
const QUESTIONS = [
  String.raw`printf "exited %d\n", $_exitcode`,
  String.raw`printf "signalled %d\n", $_exitsignal`,
  String.raw`printf "signalled %d\n", $_siginfo.si_signo`,
  `backtrace ${FRAMES}`,
];

/** Runs a command whose CPU limit is in whole seconds. The outcome ends as the program did. */
export async function runUnderGdb(
  sandbox: Sandbox,
  command: Command,
  stackBytes: number,
): Promise<{ outcome: Outcome; stack: string[] }> {
  const { limits } = command;
  // With no shell, gdb cannot pass a word that is empty or holds a space; env -S can, by its name.
  const words = command.argv.map((word, index) => [`EPM_WORD_${index}`, word] as const);
  const start = [
    // The kernel's SIGXCPU stops the program where it is, while the keeper would kill gdb too.
    ...['prlimit', `--cpu=${limits.cpuMs / 1000}:`, `--stack=${stackBytes}:`],
    `--fsize=${limits.outputBytes}:`,
    ...words.map(([name]) => `\${${name}}`),
  ];
  const steps = [`run -S${start.join('\\_')}`, ...QUESTIONS];
  const outcome = await sandbox.run({
    ...command,
    argv: [
      ...['gdb', '-nx', '-batch', ...SETTINGS.flatMap((setting) => ['-iex', setting])],
      ...[...steps.flatMap((step) => ['-ex', step]), '/usr/bin/env'],
    ],
    env: Object.fromEntries(words),
    collect: { directory: DIRECTORY, prefix: DIRECTORY },
    mayTrace: true,
    limits: {
      ...limits,
      cpuMs: limits.cpuMs + GDB.cpuMs,
      wallMs: limits.wallMs + GDB.wallMs,
      memoryBytes: limits.memoryBytes + GDB.memoryBytes,
      outputBytes: limits.outputBytes + GDB.outputBytes,
    },
  });

  const hasTranscript = outcome.collected.includes(TRANSCRIPT);
  const transcript = hasTranscript ? await text(sandbox.get(`${DIRECTORY}/${TRANSCRIPT}`)) : '';
  const stack = transcript.split('\n').filter((line) => /^#\d+ |^\(More stack frames/.test(line));
  const ending = endingIn(transcript);
  if (ending) return { outcome: { ...outcome, ending }, stack };
  if (outcome.ending.cause !== 'exited') return { outcome, stack };
  // gdb's own exit status must not pass for the program's.
  const reason = `${outcome.log}${transcript}`.trim().slice(0, 500);
  throw new Error(`gdb could not run the program: ${reason}`);
}

function endingIn(transcript: string): Ending | undefined {
  const [, cause, digits] = /^(exited|signalled) (\d+)$/m.exec(transcript) ?? [];
  if (!cause) return undefined;
  const number = Number(digits);
  if (cause === 'exited') return { cause, code: number };
  if (number === constants.signals.SIGXCPU) return { cause: 'limit', limit: 'cpu' };
  if (number === constants.signals.SIGXFSZ) return { cause: 'limit', limit: 'output' };
  return { cause: 'signalled', signal: number };
}
