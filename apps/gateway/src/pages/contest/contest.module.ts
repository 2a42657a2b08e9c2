import { Module } from '@nestjs/common';
import { Boards, Clarifications, ContestProblems, ContestSetup, Plans } from '#libs/contests';
import { Resolver, SettingProblems, SubmissionList } from '#libs/contests';
import { Lists } from '#libs/projects';
import { Store } from '#libs/store';
import { ListsModule } from '../lists/lists.module.js';
import { ClarificationsController } from './clarifications.controller.js';
import { ContestController } from './contest.controller.js';
import { Channels } from './live/channels.js';
import { PublicScoreboardController } from './scoreboard/public.controller.js';
import { ScoreboardController } from './scoreboard/scoreboard.controller.js';
import { SettingsController } from './settings/settings.controller.js';

@Module({
  imports: [ListsModule],
  controllers: [
    ContestController,
    SettingsController,
    ScoreboardController,
    PublicScoreboardController,
    ClarificationsController,
  ],
  providers: [
    Channels,
    {
      provide: ContestProblems,
      useFactory: (store: Store, boards: Boards) => new ContestProblems(store, boards),
      inject: [Store, Boards],
    },
    {
      provide: ContestSetup,
      useFactory: (plans: Plans, setting: SettingProblems, lists: Lists) =>
        new ContestSetup(plans, setting, lists),
      inject: [Plans, SettingProblems, Lists],
    },
    {
      provide: Resolver,
      useFactory: (plans: Plans, boards: Boards) => new Resolver(plans, boards),
      inject: [Plans, Boards],
    },
    {
      provide: Clarifications,
      useFactory: (plans: Plans) => new Clarifications(plans),
      inject: [Plans],
    },
    {
      provide: SubmissionList,
      useFactory: (boards: Boards) => new SubmissionList(boards),
      inject: [Boards],
    },
  ],
})
export class ContestModule {}
