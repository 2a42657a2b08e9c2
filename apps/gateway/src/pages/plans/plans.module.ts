import { Global, Module } from '@nestjs/common';
import { Boards, Founding, Plans, SettingProblems } from '#libs/contests';
import { Locks } from '#libs/jobs';
import { Projects } from '#libs/projects';
import { Store } from '#libs/store';
import { PlansController } from './plans.controller.js';

/** What courses and contests share. */
@Global()
@Module({
  controllers: [PlansController],
  providers: [
    {
      provide: Plans,
      useFactory: (store: Store, locks: Locks) => new Plans(store, locks),
      inject: [Store, Locks],
    },
    {
      provide: SettingProblems,
      useFactory: (store: Store, projects: Projects) => new SettingProblems(store, projects),
      inject: [Store, Projects],
    },
    {
      provide: Founding,
      useFactory: (store: Store, projects: Projects, plans: Plans) =>
        new Founding(store, projects, plans),
      inject: [Store, Projects, Plans],
    },
    { provide: Boards, useFactory: (store: Store) => new Boards(store), inject: [Store] },
  ],
  exports: [Plans, SettingProblems, Boards],
})
export class PlansModule {}
