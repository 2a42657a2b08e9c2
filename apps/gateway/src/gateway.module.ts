import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { AccountController } from './api/account.controller.js';
import { ApiDescription, OpenApiController } from './api/openapi.controller.js';
import { OperationsController } from './api/operations.controller.js';
import { ProblemsController } from './api/problems.controller.js';
import { RejudgesController } from './api/rejudges.controller.js';
import { SubmissionsController } from './api/submissions.controller.js';
import { GitController } from './git/git.controller.js';
import { HealthController } from './health/health.controller.js';
import { AccessGuard } from './http/access.guard.js';
import { ErrorFilter } from './http/error.filter.js';
import { HomeController } from './pages/home/home.controller.js';
import { LoginController } from './pages/login/login.controller.js';
import { LoginsController } from './pages/logins/logins.controller.js';
import { NewUserController } from './pages/new-user/new-user.controller.js';
import { AttemptController } from './pages/problem/attempt.controller.js';
import { Panels } from './pages/problem/panels.js';
import { ProblemController } from './pages/problem/problem.controller.js';
import { Statements } from './pages/problem/statements.js';
import { SessionController } from './pages/session/session.controller.js';
import { SetupController } from './pages/setup/setup.controller.js';
import { TeamController } from './pages/team/team.controller.js';
import { TeamsController } from './pages/teams/teams.controller.js';
import { UserController } from './pages/user/user.controller.js';
import { WorkListController } from './pages/work/list/list.controller.js';
import { DirectoryController } from './pages/work/directory/directory.controller.js';
import { FileController } from './pages/work/file/file.controller.js';
import { MakefileController } from './pages/work/makefile/makefile.controller.js';
import { TaskController } from './pages/work/task/task.controller.js';
import { RunController } from './pages/work/run/run.controller.js';
import { OptionsController } from './pages/work/options/options.controller.js';
import { HistoryController } from './pages/work/history/history.controller.js';
import { TerminalController } from './pages/work/terminal/terminal.controller.js';
import { TemplatesController } from './pages/templates/templates.controller.js';
import { ProjectsModule } from './pages/projects/projects.module.js';
import { ImportModule } from './pages/import/import.module.js';
import { VerifyModule } from './pages/verify/verify.module.js';
import { ListsModule } from './pages/lists/lists.module.js';
import { ViewModule } from './pages/view/view.module.js';
import { HelpModule } from './pages/help/help.module.js';
import { AdminModule } from './pages/admin/admin.module.js';
import { PlansModule } from './pages/plans/plans.module.js';
import { RosterModule } from './pages/roster/roster.module.js';
import { CourseModule } from './pages/course/course.module.js';
import { ContestModule } from './pages/contest/contest.module.js';
import { RejudgeModule } from './pages/rejudge/rejudge.module.js';
import { ClicsModule } from './clics/clics.module.js';
import { MetricsModule } from './metrics/metrics.module.js';
import { Starter } from './pages/work/starter.js';
import { Cookies } from './session/cookies.js';
import { Doorkeeper } from './session/doorkeeper.js';
import { Notices } from './session/notices.js';
import { PageInterceptor } from './session/page.interceptor.js';
import { Repeats } from './session/repeats.js';
import { Tabs } from './session/tabs.js';

@Module({
  controllers: [
    SubmissionsController,
    ProblemsController,
    AccountController,
    RejudgesController,
    OperationsController,
    OpenApiController,
    HealthController,
  ],
  providers: [ApiDescription],
})
export class ApiModule {}

@Module({
  controllers: [
    HomeController,
    LoginController,
    NewUserController,
    SessionController,
    SetupController,
    UserController,
    LoginsController,
    TeamsController,
    TeamController,
    ProblemController,
    AttemptController,
    WorkListController,
    DirectoryController,
    FileController,
    MakefileController,
    TaskController,
    RunController,
    OptionsController,
    HistoryController,
    TerminalController,
    TemplatesController,
    GitController,
  ],
  providers: [Statements, Panels, Starter],
})
export class PagesModule {}

@Module({
  imports: [
    ApiModule,
    PagesModule,
    ProjectsModule,
    ImportModule,
    VerifyModule,
    ListsModule,
    ViewModule,
    PlansModule,
    RosterModule,
    CourseModule,
    ContestModule,
    RejudgeModule,
    ClicsModule,
    HelpModule,
    AdminModule,
    MetricsModule,
  ],
  providers: [
    Cookies,
    Doorkeeper,
    Notices,
    Repeats,
    Tabs,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_INTERCEPTOR, useClass: PageInterceptor },
    { provide: APP_FILTER, useClass: ErrorFilter },
  ],
  exports: [Cookies, Doorkeeper],
})
export class GatewayModule {
  /** The libraries know nothing of Nest: their services come made, and are injected by their class. */
  static around(services: object[]): DynamicModule {
    const providers = services.map((service) => ({
      provide: service.constructor,
      useValue: service,
    }));
    return { module: GatewayModule, global: true, providers, exports: providers };
  }
}
