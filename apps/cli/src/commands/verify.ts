import { join } from 'node:path';
import { readEpmProblem } from '#libs/projects';
import type { SandboxFlag } from '../settings.js';
import { judge } from './judge.js';

interface Flags extends SandboxFlag {
  json?: boolean;
}

export async function verify(problemPath: string, flags: Flags): Promise<number> {
  const { name, files } = await readEpmProblem(problemPath);
  const solutions = files
    .filter(({ path }) => path.startsWith(`+sources+/${name}.`) && !path.endsWith('.tex'))
    .map(({ path }) => join(problemPath, path));
  return judge(problemPath, solutions, flags);
}
