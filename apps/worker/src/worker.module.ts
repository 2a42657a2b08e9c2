import { type DynamicModule, Module } from '@nestjs/common';
import { WorkerService } from './worker.service.js';

@Module({})
export class WorkerModule {
  static around(service: WorkerService): DynamicModule {
    return { module: WorkerModule, providers: [{ provide: WorkerService, useValue: service }] };
  }
}
