import { Module } from '@nestjs/common';
import { ListsModule } from '../lists/lists.module.js';
import { ManageController } from '../manage/manage.controller.js';
import { StewardshipController } from '../manage/stewardship.controller.js';
import { PullController } from '../transfer/pull.controller.js';
import { PushController } from '../transfer/push.controller.js';
import { Selection } from '../transfer/selection.js';
import { ParentController } from '../work/parent/parent.controller.js';
import { ProjectsController } from './projects.controller.js';

@Module({
  imports: [ListsModule],
  controllers: [
    ProjectsController,
    ManageController,
    StewardshipController,
    PullController,
    PushController,
    ParentController,
  ],
  providers: [Selection],
})
export class ProjectsModule {}
