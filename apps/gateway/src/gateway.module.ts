import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { Tokens } from '#libs/accounts';
import type { JobQueue } from '#libs/jobs';
import { Access } from '#libs/projects';
import type { Logger, Settings } from '#libs/runtime';
import type { Store } from '#libs/store';
import { Submissions } from '#libs/submissions';
import { AccountController } from './api/account.controller.js';
import { ApiDescription, OpenApiController } from './api/openapi.controller.js';
import { ProblemsController } from './api/problems.controller.js';
import { SubmissionsController } from './api/submissions.controller.js';
import { HealthController } from './health/health.controller.js';
import { ErrorFilter } from './http/error.filter.js';
import { TokenGuard } from './http/token.guard.js';

export interface Foundations {
  settings: Settings;
  store: Store;
  queue: JobQueue;
  logger: Logger;
}

@Module({
  controllers: [
    SubmissionsController,
    ProblemsController,
    AccountController,
    OpenApiController,
    HealthController,
  ],
  providers: [
    ApiDescription,
    { provide: APP_GUARD, useClass: TokenGuard },
    { provide: APP_FILTER, useClass: ErrorFilter },
  ],
})
export class GatewayModule {
  /** The libraries know nothing of Nest; their services are made here. */
  static around({ settings, store, queue, logger }: Foundations): DynamicModule {
    const submissions = new Submissions(store, queue, logger, settings.EPM_SUBMIT_RATE);
    const services = [store, queue, submissions, new Tokens(store), new Access(store)];
    return {
      module: GatewayModule,
      providers: services.map((service) => ({ provide: service.constructor, useValue: service })),
    };
  }
}
