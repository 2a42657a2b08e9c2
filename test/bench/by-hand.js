/* The baselines that are shell scripts. Each is timed as a whole, and its verdicts are checked. */
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFiles } from '../support/seeding.js';
import { run, shellLine } from './host.js';
import { timed } from './statistics.js';
import { checkVerdicts, parseOutcomes } from './verdicts.js';

/** Stops at the first failure, and keeps each output, as EPM does. */
const scriptOf = (index, { compile, run: start }, tests) => `
${compile ? `${shellLine(compile)} >&2 || { echo ${index} CE 0; exit; }` : ''}
count=0
for input in ${shellLine([tests])}/*.in; do
  count=$((count + 1))
  ${shellLine(start)} <"$input" >$count.out || { echo ${index} RTE $count; exit; }
  cmp -s $count.out "\${input%.in}.ftest" || { echo ${index} WA $count; exit; }
done
echo ${index} AC $count
`;

async function layOut(directory, index, entry, commands, tests) {
  await mkdir(join(directory, 'out'), { recursive: true });
  const script = scriptOf(index, commands, tests);
  await writeFiles(directory, { [entry.fileName]: entry.source, 'judge.sh': script });
}

async function timeScript(judge, entries, argv, options) {
  const { ms, value } = await timed(() => run(argv, options));
  const outcomes = parseOutcomes(value.stdout);
  const detail = value.stderr.slice(-2000);
  checkVerdicts(
    judge,
    entries,
    outcomes.map((outcome) => ({ ...outcome, detail })),
  );
  return ms;
}

/** Milliseconds to judge one entry on the tests in a directory. `commands.compile` is optional. */
export async function judgeOne(workshop, judge, entry, { commands, tests }) {
  const cwd = await workshop.folder('by-hand');
  await layOut(cwd, 0, entry, commands, tests);
  return timeScript(judge, [entry], ['sh', 'judge.sh'], { cwd });
}

/** Milliseconds to judge all, in their order and `width` at a time. */
export async function judgeAll(workshop, judge, entries, { toolchain, tests, width }) {
  const cwd = await workshop.folder('by-hand');
  for (const [index, entry] of entries.entries()) {
    await layOut(join(cwd, String(index)), index, entry, toolchain(entry.fileName), tests);
  }
  const each = `sh -c 'cd "$0" && . ./judge.sh'`;
  const script = `seq 0 ${entries.length - 1} | xargs -P ${width} -n 1 ${each}`;
  return timeScript(judge, entries, ['sh', '-c', script], { cwd });
}
