import type { Sandbox } from './sandbox.js';

const LIMITS = {
  cpuMs: 10_000,
  wallMs: 30_000,
  memoryBytes: 64 * 2 ** 20,
  outputBytes: 2 ** 16,
  processes: 4,
};
/** Under bubblewrap, no /sys shows the host's own setting for huge pages. */
const READ = `grep THP_enabled /proc/self/status; grep 'core file' /proc/self/limits
echo "Cores go to $(cat /proc/sys/kernel/core_pattern)"`;

/** For the operator: what a program really meets of the settings that docker/runner/host.c levels. */
export async function describeHostSettings(sandbox: Sandbox): Promise<string> {
  const { log } = await sandbox.run({
    role: 'judge',
    argv: ['sh', '-c', READ],
    descriptors: { 1: { kind: 'log' } },
    limits: LIMITS,
  });
  const pages = /THP_enabled:\s*1/.test(log)
    ? 'Programs may get huge pages, which overstate their memory: set ' +
      '/sys/kernel/mm/transparent_hugepage/enabled to madvise.'
    : 'Programs get no huge pages.';
  const [, kind, handler] = /^Cores go to ([|@])(\S*)/m.exec(log) ?? [];
  if (!handler) return pages;
  if (kind === '|' && /core file size +1 /.test(log))
    return `${pages} Their crashes do not reach ${handler}.`;
  const remedy =
    kind === '|' ? ' To spare it that, raise the hard limit on core files above 0.' : '';
  return `${pages} Their crashes start ${handler}, which gets none of their memory.${remedy}`;
}
