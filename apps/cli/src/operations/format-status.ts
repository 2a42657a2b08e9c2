import {
  describeJob,
  duration,
  type JobView,
  type QueueView,
  RECENT_MINUTES,
  sandboxCaveat,
  stateOf,
  type Status,
  type WorkerView,
} from '#libs/operations';
import { printable } from '#libs/text';
import { paint } from '../terminal/output.js';

const JOBS_SHOWN = 5;
const BARS = '▁▂▃▄▅▆▇█';

/** Workers and jobs may say anything, and each still gets one harmless line. */
const line = (text: string): string => printable(text).replace(/\s*\n\s*/g, ' ');
const heading = (text: string): string => `\n${paint('bold', text)}`;
const jobLine = (job: JobView): string =>
  `${describeJob(job)} (${job.class}, ${duration(job.forMs)})`;

function sparkline(values: (number | null)[]): string {
  const most = Math.max(0, ...values.map((value) => value ?? 0));
  const bars = values.map((value) =>
    value === null ? ' ' : BARS.charAt(Math.ceil((value / (most || 1)) * (BARS.length - 1))),
  );
  return `${bars.join('')} at most ${most}`;
}

function queueLines(queue: QueueView): string[] {
  const { waitMs, oldestWaitMs, history } = queue;
  const classes = Object.entries(queue.waiting).map(([name, count]) => `${count} ${name}`);
  const oldest = oldestWaitMs === null ? '' : `, the oldest for ${duration(oldestWaitMs)}`;
  const waits = Object.entries(waitMs ?? {}).map(([name, ms]) => `${name} ${duration(ms)}`);
  return [
    heading(queue.paused ? 'Queue (paused)' : 'Queue'),
    `  ${queue.depth} waiting (${classes.join(', ')})${oldest}; ${queue.running} running`,
    `  Last ${RECENT_MINUTES} minutes: ${queue.finishedPerMinute.toFixed(1)} jobs a minute; ` +
      (waitMs ? `waits ${waits.join(', ')}` : 'none started'),
    heading('Last hour'),
    `  Depth    ${sparkline(history.map(({ depth }) => depth))}`,
    `  Finished ${sparkline(history.map(({ finished }) => finished))}`,
  ];
}

function workerLines(worker: WorkerView): string[] {
  const { id, host, jobs, calibrationMs } = worker;
  const state = stateOf(worker);
  const facts = [
    `${jobs.length}/${worker.slots} slots`,
    `load ${worker.load.toFixed(1)}/${worker.cores}`,
    worker.sandbox,
    calibrationMs !== null &&
      `calibration ${duration(calibrationMs)}${worker.slow ? ' (slow)' : ''}`,
  ].filter(Boolean);
  const notes = [worker.fault, ...worker.differences, sandboxCaveat(worker.sandbox)];
  return [
    `  ${line(`${id} on ${host}`)}: ${paint(state === 'working' ? 'green' : 'yellow', line(state))}, ${line(facts.join(', '))}`,
    ...notes.flatMap((note) => (note ? `    ${paint('yellow', line(note))}` : [])),
    ...jobs.map((job) => `    runs ${line(jobLine(job))}`),
  ];
}

function list(title: string, total: number, items: string[]): string[] {
  const shown = items.slice(0, JOBS_SHOWN).map((item) => `  ${line(item)}`);
  const more = total > shown.length ? [`  and ${total - shown.length} more`] : [];
  return total === 0 ? [] : [heading(`${title}: ${total}`), ...shown, ...more];
}

export function formatStatus({ alerts, queue, workers, failures }: Status): string {
  const failed = failures.newest.map((failure) => `${describeJob(failure)}: ${failure.cause}`);
  const lines = [
    ...alerts.map(({ tone, text }) => paint(tone === 'danger' ? 'red' : 'yellow', line(text))),
    ...(queue ? [...queueLines(queue), heading(`Workers: ${workers.length}`)] : []),
    ...workers.flatMap(workerLines),
    ...list('Waiting jobs', queue?.depth ?? 0, queue?.oldest.map(jobLine) ?? []),
    ...list('Failed jobs', failures.total, failed),
  ];
  return lines.join('\n').replace(/^\n/, '');
}
