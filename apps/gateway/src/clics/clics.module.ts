import { Module } from '@nestjs/common';
import { Boards, ContestApi, Plans } from '#libs/contests';
import { Store } from '#libs/store';
import { ClicsController } from './clics.controller.js';
import { FeedStreams } from './feed-streams.js';

@Module({
  controllers: [ClicsController],
  providers: [
    FeedStreams,
    {
      provide: ContestApi,
      useFactory: (store: Store, plans: Plans, boards: Boards) =>
        new ContestApi(store, plans, boards),
      inject: [Store, Plans, Boards],
    },
  ],
})
export class ClicsModule {}
