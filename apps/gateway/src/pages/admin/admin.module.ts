import { Global, Module, type Provider, type Type } from '@nestjs/common';
import { Credentials } from '#libs/accounts';
import { JobQueue, Locks } from '#libs/jobs';
import { AuditLog, Monitor, People, QueueControl, SiteFiles } from '#libs/operations';
import { Activity } from '#libs/projects';
import { Store } from '#libs/store';
import { AuditController } from './audit/audit.controller.js';
import { BullBoardController } from './bull-board.controller.js';
import { FilesController } from './files/files.controller.js';
import { QueueController } from './queue/queue.controller.js';
import { UsersController } from './users/users.controller.js';

/** For a library's service, whose constructor Nest cannot read. */
function madeOf<Parts extends unknown[]>(
  service: new (...parts: Parts) => object,
  ...inject: { [Index in keyof Parts]: { prototype: Parts[Index] } }
): Provider {
  const useFactory = (...parts: Parts): object => new service(...parts);
  return { provide: service, useFactory, inject: inject as unknown as Type[] };
}

/** Global, so that the API's module may have the same services. */
@Global()
@Module({
  controllers: [
    QueueController,
    UsersController,
    FilesController,
    AuditController,
    BullBoardController,
  ],
  providers: [
    madeOf(Activity, Store, Locks),
    madeOf(AuditLog, Store, Locks),
    madeOf(Monitor, Store, JobQueue),
    madeOf(QueueControl, Store, JobQueue, Monitor, AuditLog),
    madeOf(People, Store, Locks, Credentials, AuditLog),
    madeOf(SiteFiles, Store, Locks, AuditLog),
  ],
  exports: [Monitor, QueueControl],
})
export class AdminModule {}
