import { type DynamicModule, Module } from '@nestjs/common';
import type { Closers } from '#libs/runtime';
import { WorkerService } from './worker.service.js';

@Module({})
export class WorkerModule {
  /** Nest closes `closers` with the application. */
  static around(service: WorkerService, closers: Closers): DynamicModule {
    const shutdown = { onApplicationShutdown: (): Promise<void> => closers.close() };
    return {
      module: WorkerModule,
      providers: [
        { provide: WorkerService, useValue: service },
        { provide: 'shutdown', useValue: shutdown },
      ],
    };
  }
}
