import { formatTime } from '#libs/names';
import type { Finding } from './plan.js';

const seconds = (ms: number): string => `${(ms / 1000).toFixed(3)}s`;

/** The text of a run's .rout file. */
export function formatRout(runs: string[], finding: Finding, start: Date, end: Date): string {
  const slowestMs = finding.tests.reduce((most, { cpuMs }) => Math.max(most, cpuMs), 0);
  const lines = [
    `Run-File: ${runs.map((run) => `${run}.run`).join(' ') || '-'}`,
    `Start-Time: ${formatTime(start)}`,
    ...finding.tests.map(
      ({ name, cpuMs, memoryKb, score }) => `${name} ${seconds(cpuMs)} ${memoryKb}kb ${score}`,
    ),
    ...(finding.firstFailed ? [`First-Failed-Test-Case: ${finding.firstFailed}`] : []),
    `Score: ${finding.score}`,
    ...(finding.points === undefined ? [] : [`Points: ${finding.points}`]),
    `Maximum-Solution-Time: ${seconds(slowestMs)}`,
    `Run-Real-Time: ${seconds(end.getTime() - start.getTime())}`,
  ];
  return `${lines.join('\n')}\n`;
}
