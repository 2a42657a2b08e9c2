import { hostname } from 'node:os';
import { NestFactory } from '@nestjs/core';
import { JobQueue } from '#libs/jobs';
import { randomId } from '#libs/names';
import { Closers, frameworkLogger, requireRedisUrl } from '#libs/runtime';
import { counted } from '#libs/text';
import { FleetMember } from './fleet-member.js';
import { SiteCheck } from './site-check.js';
import { WorkerModule } from './worker.module.js';
import { type WorkerOptions, WorkerService } from './worker.service.js';

export interface RunningWorker {
  /** For the operator: the sandbox in use, and how many jobs run at once. */
  summary: string;
  close(): Promise<void>;
}

export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { settings, store, logger } = options;
  const workerId = `${hostname()}-${randomId().slice(0, 8)}`;
  const closers = new Closers();
  try {
    const queue = await JobQueue.connect(requireRedisUrl(settings), store.siteId, logger);
    closers.add(() => queue.close());
    const site = new SiteCheck(settings.EPM_DATA, store, queue);
    // Before the sandbox, whose image may take minutes to build.
    await site.refuseIfWrong();

    const service = await WorkerService.start(workerId, queue, options);
    const member = new FleetMember(service, site, queue, options);
    const lateClosers = new Closers();
    closers.add(() => member.stop().finally(() => lateClosers.close()));
    let url: string | undefined;
    if (settings.EPM_WORKER_PORT !== undefined) {
      const { serveMonitoring } = await import('./monitoring.js');
      const server = await serveMonitoring(settings, service, member);
      // Probes are answered while the worker drains.
      lateClosers.add(() => server.close());
      url = server.url;
    }
    await member.start();

    const app = await NestFactory.createApplicationContext(WorkerModule.around(service, closers), {
      logger: frameworkLogger(logger),
    });
    const { pool, slots } = service;
    logger.info({ workerId, sandbox: pool.provider.kind, slots, url }, 'worker ready');
    return {
      summary: `${pool.provider.description}; ${counted(slots, 'slot')}`,
      close: () => app.close(),
    };
  } catch (error) {
    await closers.close();
    throw error;
  }
}
