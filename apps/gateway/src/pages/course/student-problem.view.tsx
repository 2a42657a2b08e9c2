import type { JSX } from 'preact';
import {
  type Course,
  type GradedSubmit,
  MAX_OVERRIDE_COMMENT,
  type ProblemGrade,
} from '#libs/contests';
import { VERDICT_NAMES } from '#libs/scoring';
import type { Participant } from '#libs/store';
import { counted } from '#libs/text';
import { Field, Form, RemoveButton, useRefused } from '../../ui/form.js';
import { toneOf } from '../../ui/verdict.js';
import { planPath } from '../plans/plan-path.js';
import { problemPath } from '../problem/problem-path.js';
import {
  Badge,
  Facts,
  mayEdit,
  moment,
  Points,
  shown,
  timeFacts,
  type Titles,
} from './course-parts.js';
import { problemAnchor, studentPath } from './course-path.js';
import { describeStamp } from './extension.view.js';

interface Props {
  course: Course;
  student: Participant;
  titles: Titles;
  grade: ProblemGrade;
}

const STATUSES: Record<GradedSubmit['status'], string> = {
  judged: '',
  pending: '',
  free: 'Uses up no submit',
  'after-closing': 'After closing',
  'over-limit': 'Over the limit',
};

function Submit({ course, grade, submit }: Props & { submit: GradedSubmit }): JSX.Element {
  const { entry, mark, status, daysLate, earned, points } = submit;
  const counts = grade.override ? 'Overridden' : 'Counts';
  return (
    <tr>
      <th scope="row">
        <a href={`${problemPath({ project: course.project, ...entry })}?attempt=${entry.id}`}>
          {moment(course, entry.receivedAt)}
        </a>
      </th>
      <td class={mark ? `epm-toned-text epm-${toneOf(mark.verdict)}` : 'text-secondary'}>
        {mark ? VERDICT_NAMES[mark.verdict] : 'Being judged'}
      </td>
      <td>{daysLate > 0 ? `${counted(daysLate, 'day')} late` : 'On time'}</td>
      <td>
        {shown(status === 'judged' ? points : null)}
        {status === 'judged' && points < earned && (
          <span class="text-secondary"> ({shown(earned)} before the penalty)</span>
        )}
      </td>
      <td>{submit === grade.counted ? <Badge>{counts}</Badge> : STATUSES[status]}</td>
      {mayEdit(course) && (
        <td class="text-end">
          <a href={`${planPath(course.plan, 'rejudge')}?submission=${entry.id}`}>Rejudge it</a>
        </td>
      )}
    </tr>
  );
}

function OverrideForm({ course, student, grade }: Props): JSX.Element {
  const { set, override } = grade;
  const { problem } = set;
  const action = `${studentPath(course, student)}/override`;
  return (
    <details open={useRefused(action)?.problem === problem}>
      <summary>{override ? 'Change the override' : 'Override the grade'}</summary>
      <Form action={action} values={{ problem }} class="epm-override">
        <Field
          label="Points"
          name={`points:${problem}`}
          value={override?.points.toString()}
          hint="No penalty is taken off."
          inputmode="decimal"
          required
        />
        <Field
          label="Comment"
          name={`comment:${problem}`}
          value={override?.comment}
          hint="The student sees it."
          maxlength={MAX_OVERRIDE_COMMENT}
          button="Save override"
          required
        />
      </Form>
    </details>
  );
}

/** One student's submissions to one problem, and what they come to. */
export function StudentProblem(props: Props): JSX.Element {
  const { course, student, titles, grade } = props;
  const { set, terms, submits, used, override, points } = grade;
  const { problem } = set;
  const title = titles.get(problem) ?? problem;
  const { due, closes, submitLimit } = terms;
  const usage = submitLimit && `${used} of ${counted(submitLimit, 'submit')} used`;
  return (
    <div class="card-body" id={problemAnchor(problem)} role="group" aria-label={title}>
      <div class="epm-assignment-head">
        <div class="epm-row-text">
          <h4 class="mb-0">{title}</h4>
          <Facts
            items={[
              ...timeFacts(course, { due, closes }),
              submits.length === 0 ? 'Nothing submitted' : usage,
            ]}
          />
        </div>
        <Points points={points} outOf={set.points} />
      </div>
      {submits.length > 0 && (
        <div class="table-responsive" tabindex={0} role="group" aria-label={`Submits to ${title}`}>
          <table class="table table-sm epm-submits">
            <thead>
              <tr>
                {['Received', 'Result', 'Lateness', 'Points', 'Status'].map((label) => (
                  <th scope="col">{label}</th>
                ))}
                {mayEdit(course) && (
                  <th scope="col" class="text-end">
                    Action
                  </th>
                )}
              </tr>
            </thead>
            <tbody>
              {submits.map((submit) => (
                <Submit {...props} submit={submit} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {override && (
        <div class="epm-callout my-2">
          <div class="me-auto text-break">
            <strong>Overridden to {shown(override.points)}</strong>{' '}
            {describeStamp(course, override)}: {override.comment}
          </div>
          {!course.actor.readOnly && (
            <RemoveButton
              action={`${studentPath(course, student)}/remove-override`}
              values={{ problem }}
              what={`the override of ${title}`}
              class="flex-shrink-0"
            />
          )}
        </div>
      )}
      {!course.actor.readOnly && <OverrideForm {...props} />}
    </div>
  );
}
