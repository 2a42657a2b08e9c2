import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATOR } from '#libs/accounts';
import { HostFault } from '#libs/errors';
import { nameSchema, parseName, randomId } from '#libs/names';
import { withOneProblem } from '#libs/projects';
import { stopRequested, withClosers } from '#libs/runtime';
import { resultSchema } from '#libs/store';
import {
  type Check,
  type Checked,
  isChecked,
  tally,
  type VerificationView,
} from '#libs/submissions';
import { EXIT } from '../exit-status.js';
import { type SandboxFlag, settingsWith } from '../settings.js';
import { openTemporarySite } from '../temporary-site.js';
import { print, printJson, showStatus, tell } from '../terminal/output.js';
import { describeWork, VerificationTable } from '../terminal/verification.js';

interface Flags extends SandboxFlag {
  json?: boolean;
}

const LOCAL = parseName('local', 'a project');
const POLL_MS = 150;
/** Each slot costs a sandbox to start, and few problems have more solutions. */
const MOST_JOBS = 8;

function jsonOf({ path, expected, limitMs, outcome: { result, reason } }: Checked): object {
  const agreement = { expected, ok: !reason, reason: reason ?? undefined };
  return { solution: path, ...agreement, limitMs, ...resultSchema.parse(result) };
}

/** Shows each solution as soon as it, and those before it, are judged. */
async function follow(
  read: () => Promise<VerificationView>,
  show: (check: Checked) => void,
  signal: AbortSignal,
): Promise<Check[]> {
  let shown = 0;
  while (!signal.aborted) {
    const checks = (await read()).last?.checks ?? [];
    for (const check of checks.slice(shown)) {
      if (!isChecked(check)) break;
      show(check);
      shown++;
    }
    if (shown === checks.length) return checks;
    showStatus(describeWork(checks));
    await sleep(POLL_MS);
  }
  throw new HostFault('Interrupted.');
}

export function verify(problemPath: string, flags: Flags): Promise<number> {
  return withClosers(async (closers) => {
    const settings = settingsWith(flags);
    const stop = new AbortController();
    void stopRequested().then(() => stop.abort());
    const { key, verifications } = await withOneProblem(problemPath, async (problem) => {
      for (const warning of problem.warnings) tell(`warning: ${warning}`);
      showStatus('Starting the sandbox');
      const options = { mostJobs: MOST_JOBS, hidden: [problemPath] };
      const site = await openTemporarySite(closers, settings, options);
      const key = { project: LOCAL, problem: nameSchema.safeParse(problem.name).data ?? LOCAL };
      await site.store.problems.add(key, problem);
      return { key, ...site };
    });

    await verifications.start(OPERATOR, key, randomId());
    const read = (): Promise<VerificationView> => verifications.view(OPERATOR, key);
    const { last } = await read();
    for (const { path, reason } of last?.skipped ?? []) tell(`skipped ${path}: ${reason}`);
    const table = new VerificationTable(last?.checks ?? []);
    const show = (check: Checked): void =>
      flags.json ? printJson(jsonOf(check)) : print(table.row(check));
    const checks = await follow(read, show, stop.signal);
    if (!flags.json) print(table.end(checks));

    const { disagreeing, judgeErrors } = tally(checks);
    if (judgeErrors > 0) return EXIT.fault;
    return disagreeing > 0 ? EXIT.negative : EXIT.success;
  });
}
