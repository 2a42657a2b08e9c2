import { type Course, pointsPossible } from '#libs/contests';
import type { Sitting } from '#libs/store';
import { Icon } from '../../ui/icon.js';
import type { PageReply } from '../../ui/reply.js';
import { planPath } from '../plans/plan-path.js';
import {
  coursePage,
  Facts,
  mayEdit,
  ruleFacts,
  sectionFact,
  shown,
  StateBadge,
  Subheading,
  timeFacts,
  type Titles,
  windowsOf,
} from './course-parts.js';
import { assignmentPath, gradebookPath } from './course-path.js';
import { Extensions } from './extension.view.js';
import { SetProblems } from './set-problems.view.js';

/** One assignment, for staff. */
export function assignmentPage(course: Course, sitting: Sitting, titles: Titles): PageReply {
  const points = `${shown(pointsPossible(sitting))} points`;
  return coursePage(
    course,
    sitting.title,
    <>
      <Subheading title={sitting.title}>
        <a class="btn" href={gradebookPath(course, sitting)}>
          Grades
        </a>
        {mayEdit(course) && (
          <a class="btn" href={`${planPath(course.plan, 'rejudge')}?sitting=${sitting.name}`}>
            Rejudge it
          </a>
        )}
        {mayEdit(course) && (
          <a class="btn" href={assignmentPath(course, sitting.name, 'edit')}>
            <Icon name="pencil" /> Edit
          </a>
        )}
      </Subheading>
      <div class="mb-4">
        <Facts
          items={[<StateBadge windows={windowsOf(sitting)} />, ...timeFacts(course, sitting)]}
        />
        <Facts items={[points, ...ruleFacts(sitting), sectionFact(sitting)]} />
      </div>
      <SetProblems course={course} sitting={sitting} titles={titles} />
      <Extensions course={course} sitting={sitting} />
    </>,
  );
}
