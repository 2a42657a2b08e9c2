import { z } from 'zod';
import { Starvation } from '#libs/errors';
import { type Command, type Descriptor, type Ending, mostDelayMs } from './command.js';

type Entry = [key: string, first: string | number, second?: string | number];

const BASE_ENV = { PATH: '/usr/bin:/bin', LANG: 'C.UTF-8' };

function inside(path: string): string {
  if (path.split('/').some((part) => part === '' || part === '.' || part === '..')) {
    throw new Error(`${JSON.stringify(path)} is not a path inside a command's directory`);
  }
  return path;
}

function targetOf(descriptor: Descriptor): string | number {
  if ('file' in descriptor) return descriptor.file;
  return 'pipe' in descriptor ? descriptor.pipe : '';
}

function* entriesOf(command: Command): Generator<Entry> {
  const { limits, collect } = command;
  yield ['command', command.role];
  for (const word of command.argv) yield ['arg', word];
  for (const [name, value] of Object.entries({ ...BASE_ENV, ...command.env })) {
    yield ['env', `${name}=${value}`];
  }
  for (const { file, path, executable } of command.inputs ?? []) {
    yield [executable ? 'executable' : 'file', file, inside(path)];
  }
  const descriptors: Record<number, Descriptor> = { 2: { kind: 'log' }, ...command.descriptors };
  for (const [number, descriptor] of Object.entries(descriptors)) {
    yield [descriptor.kind, number, targetOf(descriptor)];
  }
  if (collect) yield ['collect', inside(collect.directory), collect.prefix];
  if (command.mayTrace) yield ['trace', ''];
  if (command.endsGroupUnless !== undefined) yield ['ends-group-unless', command.endsGroupUnless];
  yield ['limit', 'cpu', Math.round(limits.cpuMs * 1000)];
  yield ['limit', 'wall', Math.round(limits.wallMs * 1000)];
  yield ['limit', 'delay', Math.round(mostDelayMs(command) * 1000)];
  yield ['limit', 'memory', limits.memoryBytes];
  yield ['limit', 'output', limits.outputBytes];
  yield ['limit', 'tasks', limits.processes];
}

export function encodeGroup(commands: readonly Command[]): string {
  const words = commands
    .flatMap((command) => [...entriesOf(command)])
    .flatMap(([key, first, second = '']) => [key, String(first), String(second)]);
  if (words.some((word) => word.includes('\0'))) throw new Error('A command holds a NUL byte');
  return words.map((word) => `${word}\0`).join('');
}

const reportSchema = z.object({
  cause: z.enum(['exited', 'signalled', 'cpu', 'wall', 'memory', 'output', 'processes', 'starved']),
  code: z.number(),
  cpuUs: z.number(),
  wallUs: z.number(),
  memoryBytes: z.number(),
  writtenBytes: z.number(),
  place: z.number(),
  backstop: z.boolean(),
});
export type Report = z.infer<typeof reportSchema>;

export function decodeReport(payload: Buffer): Report {
  return reportSchema.parse(JSON.parse(payload.toString()));
}

/** Throws for a starved command, which has no outcome: its job is to be tried again, at no cost. */
export function endingOf({ cause, code, cpuUs, wallUs }: Report): Ending {
  if (cause === 'starved') {
    const [cpu, wall] = [cpuUs, wallUs].map((us) => (us / 1e6).toFixed(1));
    throw new Starvation(`This host is overloaded: a program got ${cpu} s of CPU in ${wall} s.`);
  }
  if (cause === 'exited') return { cause, code };
  return cause === 'signalled' ? { cause, signal: code } : { cause: 'limit', limit: cause };
}
