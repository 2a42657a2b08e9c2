import type { JSX } from 'preact';
import type { AssignmentGrade, Course, GradeReport } from '#libs/contests';
import type { Participant } from '#libs/store';
import { Form, RemoveButton, useRefused } from '../../ui/form.js';
import type { PageReply } from '../../ui/reply.js';
import {
  Badge,
  coursePage,
  describeExtension,
  Facts,
  Points,
  ruleFacts,
  Subheading,
  type Titles,
} from './course-parts.js';
import { assignmentAnchor, gradebookPath, studentPath } from './course-path.js';
import { describeStamp, ExtensionFields } from './extension.view.js';
import { StudentProblem } from './student-problem.view.js';

interface Props {
  course: Course;
  student: Participant;
  titles: Titles;
  assignment: AssignmentGrade;
}

function Extension({ course, student, assignment: { sitting } }: Props): JSX.Element {
  const extension = course.plan.extension(student.id, sitting.name);
  const path = studentPath(course, student);
  const values = { assignment: sitting.name };
  const isRefused = useRefused(`${path}/extend`)?.assignment === sitting.name;
  const mayWrite = !course.actor.readOnly;
  return (
    <div class="card-footer">
      {extension && (
        <div class="epm-actions mb-1">
          <span>
            <strong>Extension:</strong> {describeExtension(course, extension)},{' '}
            {describeStamp(course, extension)}
          </span>
          {mayWrite && (
            <RemoveButton
              action={`${path}/remove-extension`}
              values={values}
              what={`the extension for ${sitting.title}`}
            />
          )}
        </div>
      )}
      {mayWrite && (
        <details open={isRefused}>
          <summary>{extension ? 'Change the extension' : 'Grant an extension'}</summary>
          <Form action={`${path}/extend`} values={values}>
            <ExtensionFields course={course} sitting={sitting} extension={extension} />
            <button class="btn">Save extension</button>
          </Form>
        </details>
      )}
    </div>
  );
}

function Assignment(props: Props): JSX.Element {
  const { course, assignment } = props;
  const { sitting, isSet, problems, points, outOf } = assignment;
  return (
    <section class="card mb-4" id={assignmentAnchor(sitting.name)} aria-label={sitting.title}>
      <div class="card-header epm-assignment-head">
        <div class="epm-row-text">
          <h3 class="card-title">
            <a href={gradebookPath(course, sitting)}>{sitting.title}</a>
          </h3>
          <Facts items={isSet ? ruleFacts(sitting) : ['For other sections, so not in the total']} />
        </div>
        <Points points={points} outOf={outOf} />
      </div>
      {problems.map((grade) => (
        <StudentProblem {...props} grade={grade} />
      ))}
      {isSet && <Extension {...props} />}
    </section>
  );
}

/** Work for another section's assignment, as after a move, is shown too. */
const isOfInterest = ({ isSet, problems }: AssignmentGrade): boolean =>
  isSet || problems.some(({ submits, override }) => submits.length > 0 || !!override);

export function studentPage(course: Course, report: GradeReport, titles: Titles): PageReply {
  const { student, total, outOf } = report;
  const { name, email, account, section, isDropped } = student;
  const assignments = report.assignments.filter(isOfInterest);
  return coursePage(
    course,
    name,
    <>
      <Subheading title={name}>
        <span class="epm-total">
          Total <Points points={total} outOf={outOf} />
        </span>
      </Subheading>
      <div class="mb-4 text-break">
        <Facts
          items={[
            isDropped && <Badge tone="warning">Dropped</Badge>,
            email,
            account && `Account ${account}`,
            section && `Section ${section}`,
          ]}
        />
      </div>
      {assignments.length === 0 && <p class="text-secondary">Nothing has been set for them yet.</p>}
      {assignments.map((assignment) => (
        <Assignment course={course} student={student} titles={titles} assignment={assignment} />
      ))}
    </>,
  );
}
