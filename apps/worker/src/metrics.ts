import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { FleetMember } from './fleet-member.js';
import type { WorkerService } from './worker.service.js';

const SECONDS = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900];

export function collectMetrics(service: WorkerService, member: FleetMember): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  const histogram = (name: string, help: string, label: string): Histogram =>
    new Histogram({ name, help, labelNames: [label], buckets: SECONDS, registers });
  const waits = histogram('epm_job_wait_seconds', 'From accepting a job to its start.', 'class');
  const stages = histogram('epm_job_stage_seconds', 'How long a finished stage took.', 'stage');
  const help = 'Stages that failed, and are tried again.';
  const retries = new Counter({ name: 'epm_job_retries_total', help, registers });
  service.consumer.on('started', ({ job, waitedMs }) =>
    waits.observe({ class: job.class }, waitedMs / 1000),
  );
  service.consumer.on('ended', ({ stage, tookMs, error }) => {
    if (!error) stages.observe({ stage }, tookMs / 1000);
    else retries.inc();
  });

  function gauge(name: string, help: string, read: () => number | null): void {
    const metric: Gauge = new Gauge({
      name,
      help,
      registers,
      collect() {
        const value = read();
        if (value === null) metric.remove();
        else metric.set(value);
      },
    });
  }
  gauge('epm_slots', 'Jobs that can run at once.', () => service.slots);
  gauge('epm_slots_busy', 'Jobs and terminals that run now.', () => service.busySlots);
  gauge('epm_worker_healthy', '0 while a fault keeps the worker from taking jobs.', () =>
    member.report.fault ? 0 : 1,
  );
  gauge('epm_worker_calibration_seconds', 'The CPU time of a fixed piece of work.', () => {
    const { calibrationMs } = member.report;
    return calibrationMs === null ? null : calibrationMs / 1000;
  });
  return registry;
}
