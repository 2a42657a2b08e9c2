import { NestFactory } from '@nestjs/core';
import { frameworkLogger } from '#libs/runtime';
import { WorkerModule } from './worker.module.js';
import { type WorkerOptions, WorkerService } from './worker.service.js';

export interface RunningWorker {
  /** For the operator: the sandbox in use, and how many jobs run at once. */
  summary: string;
  close(): Promise<void>;
}

export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const service = await WorkerService.start(options);
  const app = await NestFactory.createApplicationContext(WorkerModule.around(service), {
    logger: frameworkLogger(options.logger),
  });
  const { provider, slots } = service;
  options.logger.info({ sandbox: provider.kind, slots }, 'worker ready');
  return {
    summary: `${provider.description}; ${slots} ${slots === 1 ? 'slot' : 'slots'}`,
    close: () => app.close(),
  };
}
