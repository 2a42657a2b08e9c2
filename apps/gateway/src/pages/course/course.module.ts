import { Module } from '@nestjs/common';
import {
  Adjustments,
  Assignments,
  Courses,
  Gradebook,
  Plans,
  SettingProblems,
  SourceArchive,
} from '#libs/contests';
import { Lists } from '#libs/projects';
import { Store } from '#libs/store';
import { GradesController } from '../../api/grades.controller.js';
import { ListsModule } from '../lists/lists.module.js';
import { AssignmentController } from './assignment.controller.js';
import { CourseController } from './course.controller.js';
import { GradebookController } from './gradebook.controller.js';
import { StudentController } from './student.controller.js';

@Module({
  imports: [ListsModule],
  controllers: [
    CourseController,
    AssignmentController,
    GradebookController,
    StudentController,
    GradesController,
  ],
  providers: [
    {
      provide: Courses,
      useFactory: (store: Store, plans: Plans) => new Courses(store, plans),
      inject: [Store, Plans],
    },
    {
      provide: Assignments,
      useFactory: (plans: Plans, setting: SettingProblems, lists: Lists) =>
        new Assignments(plans, setting, lists),
      inject: [Plans, SettingProblems, Lists],
    },
    { provide: Adjustments, useFactory: (plans: Plans) => new Adjustments(plans), inject: [Plans] },
    ...[Gradebook, SourceArchive].map((Service) => ({
      provide: Service,
      useFactory: (store: Store) => new Service(store),
      inject: [Store],
    })),
  ],
})
export class CourseModule {}
