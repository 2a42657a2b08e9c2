/* Each judges a compiled, right solution on a problem's tests, and returns the milliseconds. */
import { existsSync } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { delimiter, join, resolve } from 'node:path';
import { imageTag } from '../../dist/libs/sandbox/src/docker/image.js';
import { stopping } from '../support/waiting.js';
import { judgeOne } from './by-hand.js';
import { run } from './host.js';
import { testName } from './problems.js';
import { timed } from './statistics.js';
import { checkVerdicts } from './verdicts.js';

/** Not the default box, which someone may be using. */
const BOX = '--box-id=87';
const LIMITS = ['--time=1', '--wall-time=3', '--mem=262144', '--fsize=8192'];

/** Returns `{ judge }`, or `{ reason }` where this host has no isolate that works. */
export async function openIsolate(workshop, program) {
  const isolate = (process.env.PATH ?? '')
    .split(delimiter)
    .map((directory) => resolve(directory, 'isolate'))
    .find(existsSync);
  if (!isolate) return { reason: 'isolate is not on PATH' };
  const made = await run([isolate, BOX, '--init']).catch((error) => error);
  if (made instanceof Error) return { reason: made.message };
  workshop.defer(() => run([isolate, BOX, '--cleanup'], { isCleanUp: true }));
  await copyFile(program, join(made.stdout.trim(), 'box', 'program'));
  const commands = { run: [isolate, BOX, '--silent', ...LIMITS, '--run', '--', './program'] };
  return { judge: (entry, tests) => judgeOne(workshop, 'isolate', entry, { commands, tests }) };
}

/** Through the engine's API: its command line cannot disable networking, and takes twice as long. */
async function runInNewContainer(docker, command, binds) {
  const container = await docker.createContainer({
    ...{ Image: imageTag(), Entrypoint: ['sh', '-c', command], NetworkDisabled: true },
    HostConfig: { NetworkMode: 'none', Binds: binds, LogConfig: { Type: 'none' } },
  });
  try {
    await container.start();
    return (await container.wait()).StatusCode;
  } finally {
    await container.remove({ force: true });
  }
}

export async function judgeInContainers(workshop, entry, { engine, program, problem, tests }) {
  const outputs = await workshop.folder('containers');
  const binds = [`${program}:/program:ro`, `${tests}:/tests:ro`, `${outputs}:/outputs`];
  const { ms, value: outcome } = await timed(async () => {
    for (const [index, { answer }] of problem.tests.entries()) {
      stopping.signal.throwIfAborted();
      const name = testName(problem, index);
      const command = `exec /program </tests/${name}.in >/outputs/${name}`;
      const status = await runInNewContainer(engine.docker, command, binds);
      const isRight = status === 0 && (await readFile(join(outputs, name), 'utf8')) === answer;
      if (!isRight) return { verdict: status === 0 ? 'WA' : 'RTE', testsRun: index + 1 };
    }
    return { verdict: 'AC', testsRun: problem.tests.length };
  });
  checkVerdicts('a container for each test', [entry], [outcome]);
  return ms;
}
