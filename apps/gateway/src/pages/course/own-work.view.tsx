import type { JSX } from 'preact';
import type { AssignmentGrade, Course, GradeReport, ProblemGrade } from '#libs/contests';
import { hasClosed, hasOpened } from '#libs/projects';
import type { Participant } from '#libs/store';
import { counted } from '#libs/text';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { problemPath } from '../problem/problem-path.js';
import {
  Badge,
  coursePage,
  describeExtension,
  Facts,
  moment,
  Points,
  ruleFacts,
  shown,
  StateBadge,
  Subheading,
  type Titles,
} from './course-parts.js';

interface Props {
  course: Course;
  titles: Titles;
}

/** The browser adds the reader's own time, where that differs. */
function Deadline(props: { course: Course; label: string; at: string }): JSX.Element {
  const { course, label, at } = props;
  return (
    <span data-deadline={at} data-zone={course.plan.settings.zone}>
      {label} {moment(course, at)}
    </span>
  );
}

function Problem({ course, titles, grade }: Props & { grade: ProblemGrade }): JSX.Element {
  const { set, terms, submits, used, counted: kept, override, points } = grade;
  const { due, closes, submitLimit } = terms;
  const title = titles.get(set.problem);
  const isClosed = hasClosed(terms, Date.now());
  return (
    <li>
      <div class="epm-row-text">
        {title ? (
          <a class="fw-medium" href={problemPath({ project: course.project, ...set })}>
            {title}
          </a>
        ) : (
          <span class="text-secondary">A problem that is not available now</span>
        )}{' '}
        {submits.some(({ status }) => status === 'pending') && <Badge>Being judged</Badge>}
        <Facts
          items={[
            due && (
              <Deadline
                course={course}
                label={Date.parse(due) > Date.now() ? 'Due' : 'Was due'}
                at={due}
              />
            ),
            closes && (
              <Deadline course={course} label={isClosed ? 'Closed' : 'Closes'} at={closes} />
            ),
            submitLimit &&
              !isClosed &&
              `${submitLimit - used} of ${counted(submitLimit, 'submit')} left`,
          ]}
        />
        {kept && !override && kept.daysLate > 0 && (
          <p class="epm-remark epm-warning">
            {counted(kept.daysLate, 'day')} late
            {kept.points < kept.earned &&
              `: ${shown(kept.earned)} less a penalty of ${shown(kept.earned - kept.points)}`}
          </p>
        )}
        {override && <p class="epm-remark">Graded by hand: {override.comment}</p>}
      </div>
      <Points points={points} outOf={set.points} />
    </li>
  );
}

function Assignment(props: Props & { student: Participant; grade: AssignmentGrade }): JSX.Element {
  const { course, titles, student, grade } = props;
  const { sitting, problems, points, outOf } = grade;
  const isOpened = problems.length > 0 || hasOpened(sitting, Date.now());
  const extension = course.plan.extension(student.id, sitting.name);
  const facts = isOpened
    ? ruleFacts({ ...sitting, submitLimit: null })
    : [<Deadline course={course} label="Opens" at={sitting.opens} />];
  return (
    <section class="card mb-3" aria-label={sitting.title}>
      <div class="card-header epm-assignment-head">
        <div class="epm-row-text">
          <h3 class="card-title d-inline me-2">{sitting.title}</h3>
          <StateBadge
            windows={problems.length > 0 ? problems.map(({ terms }) => terms) : [sitting]}
          />
          <Facts items={facts} />
          {extension && (
            <p class="epm-remark">Your extension: {describeExtension(course, extension)}</p>
          )}
        </div>
        {problems.length > 0 && <Points points={points} outOf={outOf} />}
      </div>
      {problems.length > 0 && (
        <ul class="epm-rows">
          {problems.map((problem) => (
            <Problem course={course} titles={titles} grade={problem} />
          ))}
        </ul>
      )}
      {isOpened && problems.length === 0 && (
        <p class="card-body text-secondary mb-0">None of its problems has opened yet.</p>
      )}
    </section>
  );
}

/** A student's assignments and grades. */
export function ownWorkPage(course: Course, report: GradeReport, titles: Titles): PageReply {
  const { student, assignments, total, outOf } = report;
  if (assignments.length === 0)
    return coursePage(
      course,
      'Assignments',
      <Section title="Your assignments" rows={[]} empty="Nothing has been set for you yet." />,
    );
  return coursePage(
    course,
    'Assignments',
    <>
      <Subheading title="Your assignments">
        <span class="epm-total">
          Total <Points points={total} outOf={outOf} />
        </span>
      </Subheading>
      {assignments.map((grade) => (
        <Assignment course={course} titles={titles} student={student} grade={grade} />
      ))}
    </>,
  );
}
