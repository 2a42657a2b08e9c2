import {
  Adjustments,
  Assignments,
  Courses,
  Gradebook,
  Plans,
  SettingProblems,
  SourceArchive,
} from '#libs/contests';
import { NO_LOCKS } from '#libs/jobs';
import { Lists, Projects } from '#libs/projects';
import { beginCourse, storeSubmission } from './plans.js';
import { actorOf, allow, School } from './school.js';

/** The course "cs", which grace owns, with the problems a, b and c, and its services. It needs no Redis. */
export async function classWith(options) {
  const school = await School.create();
  const { store } = school;
  await school.add('cs', ['a', 'b', 'c']);
  await school.rule('cs', allow('grace', 'owner'));
  const plan = await beginCourse(store, 'cs', options);
  const plans = new Plans(store, NO_LOCKS);
  const courses = new Courses(store, plans);
  const lists = new Lists(store);
  const setting = new SettingProblems(store, new Projects(store, NO_LOCKS));
  const as = (account) => courses.enter(actorOf(account), 'cs');
  return {
    ...{ school, store, plan, courses, lists, as, owner: await as('grace') },
    assignments: new Assignments(plans, setting, lists),
    adjustments: new Adjustments(plans),
    gradebook: new Gradebook(store),
    archive: new SourceArchive(store),
    submit: (account, problem, result) =>
      storeSubmission(store, { project: 'cs', problem, account }, result),
  };
}
