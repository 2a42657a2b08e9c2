import { Module } from '@nestjs/common';
import { JobQueue } from '#libs/jobs';
import { Store } from '#libs/store';
import { Submissions, Verifications } from '#libs/submissions';
import { VerifyController } from './verify.controller.js';

@Module({
  controllers: [VerifyController],
  providers: [
    {
      provide: Verifications,
      inject: [Store, JobQueue, Submissions],
      useFactory: (store: Store, queue: JobQueue, { intake }: Submissions) =>
        new Verifications(store, queue, intake),
    },
  ],
})
export class VerifyModule {}
