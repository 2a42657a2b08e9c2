import { statfs } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { Gauge, Registry } from 'prom-client';
import { Fleet, JobQueue, slowWorkers } from '#libs/jobs';
import { MAIL_TROUBLES, Store } from '#libs/store';
import { Site } from '../site.js';

const WORKER_STATES = ['working', 'draining', 'drained', 'ailing', 'lost'] as const;

/** One number, or one for each value of a label. */
type Reading = [
  name: string,
  help: string,
  value: number | [label: string, Record<string, number>],
];

/** Of the whole site, so every gateway gives the same. What cannot be read is left out, and not given as 0. */
@Injectable()
export class SiteMetrics {
  constructor(
    private readonly site: Site,
    private readonly store: Store,
    private readonly queue: JobQueue,
  ) {}

  async read(): Promise<Registry> {
    const [queue, disk, mail] = await Promise.all([
      this.readQueue().catch(() => null),
      this.readDisk().catch(() => null),
      this.readMail().catch(() => null),
    ]);
    const readings: Reading[] = [
      ['epm_redis_up', 'Whether this gateway reaches Redis', Number(queue !== null)],
      ['epm_data_up', 'Whether this gateway can read the data volume', Number(disk !== null)],
      ...(queue ?? []),
      ...(disk ?? []),
      ...(mail ?? []),
    ];
    const registry = new Registry();
    for (const [name, help, value] of readings) {
      if (typeof value === 'number') new Gauge({ name, help, registers: [registry] }).set(value);
      else {
        const gauge = new Gauge({ name, help, labelNames: [value[0]], registers: [registry] });
        for (const [label, number] of Object.entries(value[1])) gauge.labels(label).set(number);
      }
    }
    return registry;
  }

  private async readQueue(): Promise<Reading[]> {
    const { queue } = this;
    const [counts, [oldest], running, isPaused, workers] = await Promise.all([
      queue.line.counts(),
      queue.line.oldest(1),
      queue.running.names(),
      queue.isPaused(),
      new Fleet(queue).list(),
    ]);
    const inState = (wanted: string): typeof workers =>
      workers.filter(({ isLost, state }) => (isLost ? 'lost' : state) === wanted);
    return [
      ['epm_queue_waiting', 'Jobs that have yet to start', ['class', counts]],
      [
        'epm_queue_oldest_seconds',
        'How long the oldest of them has waited',
        oldest ? Math.max(0, Date.now() - oldest.since) / 1000 : 0,
      ],
      ['epm_queue_running', 'Jobs that workers hold', running.length],
      ['epm_queue_paused', 'Whether the queue is paused', Number(isPaused)],
      [
        'epm_workers',
        'Workers',
        ['state', Object.fromEntries(WORKER_STATES.map((state) => [state, inState(state).length]))],
      ],
      [
        'epm_worker_slots',
        'Slots of the workers that take jobs',
        inState('working').reduce((sum, { slots }) => sum + slots, 0),
      ],
      ['epm_workers_slow', 'Workers on an unusually slow host', slowWorkers(workers).size],
    ];
  }

  private async readMail(): Promise<Reading[]> {
    const { mails } = this.store;
    const [waiting, trouble] = await Promise.all([mails.ids('waiting'), mails.trouble()]);
    const kinds = MAIL_TROUBLES.map((kind) => [kind, Number(trouble?.kind === kind)] as const);
    return [
      ['epm_mail_waiting', 'Mails that wait to be tried again', waiting.length],
      [
        'epm_mail_trouble',
        'Whether the mail server fails the site in this way',
        ['kind', Object.fromEntries(kinds)],
      ],
    ];
  }

  private async readDisk(): Promise<Reading[]> {
    const [{ bavail, blocks, bsize }, failures] = await Promise.all([
      statfs(this.site.settings.EPM_DATA),
      this.store.failures.names(),
    ]);
    return [
      ['epm_data_free_bytes', 'Free space on the data volume', bavail * bsize],
      ['epm_data_size_bytes', 'Size of the data volume', blocks * bsize],
      [
        'epm_failed_jobs',
        'Submits with a Judge Error, or cancelled, that no administrator has seen to',
        failures.length,
      ],
    ];
  }
}
