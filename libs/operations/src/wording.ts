import { MAIL_ADVICE, MAIL_HEADLINES } from '#libs/accounts';
import { counted } from '#libs/text';
import type { JobView, MailView, QueueView, Status, WorkerView } from './status.js';

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 10_000) return `${Math.floor(ms / 100) / 10} s`;
  if (ms < 120_000) return `${Math.floor(ms / 1000)} s`;
  const minutes = Math.floor(ms / 60_000);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function describeJob({ kind, account, project, problem }: Omit<JobView, 'forMs'>): string {
  const whose = account ? ` ${kind === 'rejudge' ? 'for' : 'by'} ${account}` : '';
  return `${kind} of ${project ? `${project}/` : ''}${problem}${whose}`;
}

/** A worker learns of a request to drain at its next heartbeat. */
export function stateOf({ state, drainAsked }: WorkerView): string {
  return state === 'working' && drainAsked ? 'draining' : state;
}

/** What a sandbox lacks that Docker has. */
export function sandboxCaveat(sandbox: string): string | null {
  if (sandbox.startsWith('bubblewrap'))
    return "Weaker than Docker: no cgroup backs the memory and process limits, and programs can read the host's /usr.";
  if (sandbox.startsWith('none'))
    return 'No sandbox: programs can read and change whatever the worker can, answers included. For trusted code only.';
  return null;
}

export function alertsOf(queue: QueueView | null, workers: WorkerView[]): Status['alerts'] {
  const danger = (text: string): Status['alerts'] => [{ tone: 'danger', text }];
  if (!queue)
    return danger('Redis does not answer, so nothing is judged. Jobs wait on disk until it does.');
  const alerts: Status['alerts'] = [];
  if (workers.every(({ state }) => state === 'lost'))
    alerts.push(...danger('No worker is running, so nothing is judged. Start one: "epm worker".'));
  else if (!workers.some((worker) => stateOf(worker) === 'working'))
    alerts.push(...danger('No worker takes jobs: each is drained, ailing or lost.'));
  if (queue.paused)
    alerts.push({
      tone: 'warning',
      text: 'The queue is paused: jobs are accepted, and none starts.',
    });
  return alerts;
}

export function mailAlerts({ waiting, trouble }: MailView): Status['alerts'] {
  if (!trouble) return [];
  const { kind, cause, since } = trouble;
  const sentences = [
    `${MAIL_HEADLINES[kind]}: ${cause.replace(/\.$/, '')}.`,
    `Mail has failed since ${since.slice(0, 16).replace('T', ' ')}.`,
    waiting > 0
      ? `${counted(waiting, 'mail waits', 'mails wait')} to be tried again.`
      : 'No mail waits now, and this notice ends when the next one goes.',
    MAIL_ADVICE[kind],
  ];
  return [{ tone: kind === 'deferring' ? 'warning' : 'danger', text: sentences.join(' ') }];
}
