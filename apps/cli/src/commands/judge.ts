import { HostFault, Refusal } from '#libs/errors';
import { nameSchema, parseName, randomId } from '#libs/names';
import { type ReadProblem, withOneProblem } from '#libs/projects';
import { stopRequested, withClosers } from '#libs/runtime';
import { resultSchema } from '#libs/store';
import { awaitResult } from '../await-result.js';
import { EXIT, exitStatusOf, exitStatusOfRefusal } from '../exit-status.js';
import { type SandboxFlag, settingsWith } from '../settings.js';
import { readSourceFile } from '../source-file.js';
import { openTemporarySite } from '../temporary-site.js';
import { print, printJson, showStatus, tell } from '../terminal/output.js';
import { formatResult } from '../terminal/result.js';

interface Flags extends SandboxFlag {
  run?: string;
  json?: boolean;
}

const LOCAL = parseName('local', 'a project');
/** Whoever has the problem's directory may see all of it. */
const AUTHOR = { account: LOCAL, user: LOCAL, admin: true, readOnly: false };

export function judge(problemPath: string, paths: string[], flags: Flags): Promise<number> {
  return withOneProblem(problemPath, (problem) => {
    for (const warning of problem.warnings) tell(`warning: ${warning}`);
    return judgeAll(problem, problemPath, paths, flags);
  });
}

/** A refused file keeps its line of JSON, and does not keep the others from being judged. */
function judgeAll(
  version: ReadProblem,
  problemPath: string,
  paths: string[],
  flags: Flags,
): Promise<number> {
  return withClosers(async (closers) => {
    const settings = settingsWith(flags);
    const solutions = [];
    for (const path of paths) solutions.push({ path, content: await readSourceFile(path) });

    const stop = new AbortController();
    void stopRequested().then(() => stop.abort());
    const key = { project: LOCAL, problem: nameSchema.safeParse(version.name).data ?? LOCAL };
    const open = async (): ReturnType<typeof openTemporarySite> => {
      showStatus('Starting the sandbox');
      const options = { mostJobs: paths.length, hidden: [problemPath] };
      const site = await openTemporarySite(closers, settings, options);
      await site.store.problems.add(key, version);
      return site;
    };

    let site: Awaited<ReturnType<typeof open>> | undefined;
    const reports: (() => Promise<number>)[] = [];
    for (const { path, content } of solutions) {
      if (content instanceof Refusal) {
        reports.push(() => {
          if (flags.json) printJson({ solution: path, error: content.message });
          return Promise.resolve(exitStatusOfRefusal(content));
        });
        continue;
      }
      const { submissions, results } = (site ??= await open());
      const request = { ...key, fileName: path, content, run: flags.run, requestId: randomId() };
      const attempt = await results.submission(AUTHOR, await submissions.submit(AUTHOR, request));
      reports.push(async () => {
        const options = { slowestPollMs: 50, signal: stop.signal };
        const view = await awaitResult(path, () => results.view(attempt), options);
        const result = resultSchema.parse(view);
        if (flags.json) printJson({ solution: path, ...result });
        else print(`${formatResult(path, result)}${paths.length > 1 ? '\n' : ''}`);
        return exitStatusOf(result.verdict);
      });
    }

    let status: number = EXIT.success;
    try {
      for (const report of reports) status = Math.max(status, await report());
    } catch (error) {
      throw stop.signal.aborted ? new HostFault('Interrupted.') : error;
    }
    return status;
  });
}
