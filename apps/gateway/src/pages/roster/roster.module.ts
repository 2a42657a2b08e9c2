import { Module } from '@nestjs/common';
import { Joining, Plans, RosterImports, Rosters } from '#libs/contests';
import { Store } from '#libs/store';
import { RosterDrafts } from './drafts.js';
import { RosterImportController } from './import.controller.js';
import { JoinController } from './join.controller.js';
import { PersonController } from './person.controller.js';
import { RosterController } from './roster.controller.js';

@Module({
  controllers: [RosterController, RosterImportController, PersonController, JoinController],
  providers: [
    RosterDrafts,
    {
      provide: Rosters,
      useFactory: (store: Store, plans: Plans) => new Rosters(store, plans),
      inject: [Store, Plans],
    },
    {
      provide: RosterImports,
      useFactory: (store: Store, plans: Plans) => new RosterImports(store, plans),
      inject: [Store, Plans],
    },
    { provide: Joining, useFactory: (store: Store) => new Joining(store), inject: [Store] },
  ],
})
export class RosterModule {}
