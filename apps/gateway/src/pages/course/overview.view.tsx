import type { JSX } from 'preact';
import { type Course, type GradeSheet, pointsPossible, progressIn } from '#libs/contests';
import type { Sitting } from '#libs/store';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';
import { Row, Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPath } from '../plans/plan-path.js';
import {
  coursePage,
  Facts,
  mayEdit,
  sectionFact,
  shown,
  StateBadge,
  Subheading,
  timeFacts,
  type Titles,
  windowsOf,
} from './course-parts.js';
import { assignmentPath, gradebookPath } from './course-path.js';

interface Props {
  course: Course;
  sheet: GradeSheet;
}

function FirstSteps({ course, sheet, problems }: Props & { problems: number }): JSX.Element {
  const { plan, project } = course;
  const step = (title: string, done: string | 0, about: string, link: JSX.Element): JSX.Element => (
    <Row title={title} badge={done || false} about={about}>
      {link}
    </Row>
  );
  const [students, assignments] = [sheet.reports.length, sheet.sittings.length];
  const rows = [
    step(
      '1. Enrol your students',
      students && counted(students, 'student'),
      'Upload or paste a class list, or give out a link. They need no account yet.',
      <a class="btn" href={planPath(plan, 'roster')}>
        Open the roster
      </a>,
    ),
    step(
      '2. Bring problems',
      problems && counted(problems, 'problem'),
      'Import or push your own. Those of other projects can be copied in the next step.',
      <a class="btn" href={`/projects/${project}`}>
        Open the project
      </a>,
    ),
    step(
      '3. Set an assignment',
      assignments && counted(assignments, 'assignment'),
      'Students see a problem only once its assignment opens.',
      <a class="btn btn-primary" href={planPath(plan, 'assignments')}>
        New assignment
      </a>,
    ),
  ];
  return (
    <div class="epm-first-steps">
      <Section title="Get the course ready" rows={rows} />
    </div>
  );
}

function Assignment({ course, sheet, sitting }: Props & { sitting: Sitting }): JSX.Element {
  const { students, started, complete, average } = progressIn(sheet.reports, sitting);
  const size = `${counted(sitting.problems.length, 'problem')}, ${shown(pointsPossible(sitting))} points`;
  return (
    <li>
      <div class="epm-row-text epm-wide-text">
        <a class="fw-medium me-2" href={assignmentPath(course, sitting.name)}>
          {sitting.title}
        </a>
        <StateBadge windows={windowsOf(sitting)} />
        <Facts items={[size, ...timeFacts(course, sitting), sectionFact(sitting)]} />
      </div>
      <div class="epm-uptake">
        <a href={gradebookPath(course, sitting)}>
          {started} of {students} submitted
          <span class="visually-hidden"> to {sitting.title}</span>
        </a>
        <progress class="epm-bar" value={started} max={students || 1} aria-hidden="true" />
        {average !== null && (
          <span class="text-secondary">
            {complete} with full marks, average {shown(average)}
          </span>
        )}
      </div>
    </li>
  );
}

/** Every assignment, for staff. */
export function overviewPage(course: Course, sheet: GradeSheet, titles: Titles): PageReply {
  const { sittings, reports } = sheet;
  const isUnready = mayEdit(course) && (sittings.length === 0 || reports.length === 0);
  return coursePage(
    course,
    'Assignments',
    <>
      {isUnready && <FirstSteps course={course} sheet={sheet} problems={titles.size} />}
      {sittings.length === 0 && !isUnready && (
        <Section title="Assignments" rows={[]} empty="The course has no assignment yet." />
      )}
      {sittings.length > 0 && (
        <>
          <Subheading title={counted(sittings.length, 'assignment')}>
            {mayEdit(course) && !isUnready && (
              <a class="btn btn-primary" href={planPath(course.plan, 'assignments')}>
                <Icon name="plus" /> New assignment
              </a>
            )}
          </Subheading>
          <div class="card">
            <ul class="epm-rows">
              {sittings.map((sitting) => (
                <Assignment course={course} sheet={sheet} sitting={sitting} />
              ))}
            </ul>
          </div>
        </>
      )}
    </>,
  );
}
