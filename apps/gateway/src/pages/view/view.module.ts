import { Module } from '@nestjs/common';
import { Locks } from '#libs/jobs';
import { Activity } from '#libs/projects';
import { Store } from '#libs/store';
import { ViewController } from './view.controller.js';

@Module({
  controllers: [ViewController],
  providers: [
    {
      provide: Activity,
      useFactory: (store: Store, locks: Locks) => new Activity(store, locks),
      inject: [Store, Locks],
    },
  ],
})
export class ViewModule {}
