import { basename, parse } from 'node:path';
import { HostFault, messageOf, Refusal } from '#libs/errors';
import { awaitResult } from '../await-result.js';
import { ApiClient, type RemoteProblem } from '../client/api-client.js';
import { currentLogin } from '../client/saved-login.js';
import { exitStatusOf, exitStatusOfRefusal } from '../exit-status.js';
import { readSourceFile } from '../source-file.js';
import { print, printJson } from '../terminal/output.js';
import { formatResult } from '../terminal/result.js';

interface Flags {
  project?: string;
  problem?: string;
  run?: string;
  json?: boolean;
}

/** By the manual's naming, fast-sum.cc is a solution of "fast-sum" or else of "sum". */
function namesIn(path: string): string[] {
  const parts = parse(path).name.split('-');
  return parts.map((_, index) => parts.slice(index).join('-'));
}

async function findProblem(client: ApiClient, path: string, flags: Flags): Promise<RemoteProblem> {
  const { project, problem } = flags;
  if (project && problem) return { project, problem };
  const names = problem ? [problem] : namesIn(path);
  for (const name of names) {
    const all = (await client.problemsNamed(name)).filter(
      (found) => !project || found.project === project,
    );
    const exact = all.filter((found) => found.problem === name);
    const [only, ...others] = exact.length > 0 ? exact : all;
    if (!only) continue;
    if (others.length === 0) return only;
    const choices = [only, ...others]
      .map((found) => `${found.project}/${found.problem}`)
      .join(', ');
    throw new Refusal('invalid', `${name} could be any of ${choices}. Choose with --project.`);
  }
  const where = project ? `The project ${project}` : 'The site';
  throw new Refusal(
    'not-found',
    `${where} has no problem ${names[0] ?? ''} that you may see. Name one with --problem.`,
  );
}

export async function submit(path: string, flags: Flags): Promise<number> {
  const content = await readSourceFile(path);
  if (content instanceof Refusal) return exitStatusOfRefusal(content);

  const client = new ApiClient(await currentLogin());
  const target = await findProblem(client, path, flags);
  const { id } = await client.submit(
    target,
    new File([new Uint8Array(content)], basename(path)),
    flags.run,
  );
  const name = `${basename(path)} on ${target.project}/${target.problem}`;
  const result = await awaitResult(name, () => client.submission(id), {
    slowestPollMs: 1000,
  }).catch((cause: unknown) => {
    throw new HostFault(`${messageOf(cause)} The submission is stored, with the ID ${id}.`, {
      cause,
    });
  });
  if (flags.json) printJson(result);
  else print(formatResult(name, result));
  return exitStatusOf(result.verdict);
}
