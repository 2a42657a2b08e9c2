import type { JSX } from 'preact';
import type { Course } from '#libs/contests';
import type { SetProblem, Sitting } from '#libs/store';
import { Field, Form, useRefused } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Section } from '../../ui/parts.js';
import { MomentField } from '../plans/plan-fields.js';
import { problemPath } from '../problem/problem-path.js';
import { Facts, mayEdit, shown, timeFacts, type Titles } from './course-parts.js';
import { assignmentPath, problemAnchor } from './course-path.js';

interface Props {
  course: Course;
  sitting: Sitting;
  titles: Titles;
}

const TIMES = { opens: 'Opens', due: 'Due', closes: 'Closes' };
const actionOf = ({ course, sitting }: Props): string =>
  assignmentPath(course, sitting.name, 'save-problems');

function Title({ course, titles, set }: Props & { set: SetProblem }): JSX.Element {
  const title = titles.get(set.problem) ?? set.problem;
  return (
    <div class="epm-row-text">
      <a class="fw-medium" href={problemPath({ project: course.project, ...set })}>
        {title}
      </a>{' '}
      {title !== set.problem && <span class="text-secondary">{set.problem}</span>}
      <Facts items={timeFacts(course, set)} />
    </div>
  );
}

function EditableProblem(props: Props & { set: SetProblem }): JSX.Element {
  const { course, sitting, set } = props;
  const { problem } = set;
  const refused = useRefused(actionOf(props));
  const fields = Object.keys(TIMES) as (keyof typeof TIMES)[];
  const move = (way: 'up' | 'down', end: SetProblem | undefined): JSX.Element => (
    <button
      class="btn btn-sm btn-icon"
      name={way}
      value={problem}
      disabled={set === end}
      aria-label={`Move ${problem} ${way}`}
    >
      <Icon name={`arrow-${way}`} />
    </button>
  );
  return (
    <li id={problemAnchor(problem)} class="epm-set-problem" role="group" aria-label={problem}>
      <Title {...props} />
      <Field
        label="Points"
        name={`points:${problem}`}
        value={String(set.points)}
        inputmode="decimal"
        required
      />
      <div class="epm-actions">
        {move('up', sitting.problems[0])}
        {move('down', sitting.problems.at(-1))}
        <button class="btn btn-sm" name="remove" value={problem} aria-label={`Remove ${problem}`}>
          Remove
        </button>
      </div>
      <details open={fields.some((field) => refused?.[`${field}:${problem}`])}>
        <summary>Times of its own</summary>
        <div class="epm-pair">
          {fields.map((field) => (
            <MomentField
              label={TIMES[field]}
              name={`${field}:${problem}`}
              at={set[field]}
              zone={course.plan.settings.zone}
            />
          ))}
        </div>
        <div class="form-hint">A time that is left empty is the assignment's.</div>
      </details>
    </li>
  );
}

export function SetProblems(props: Props): JSX.Element {
  const { course, sitting } = props;
  const { problems } = sitting;
  const add = (
    <a
      class={`btn ${problems.length === 0 ? 'btn-primary' : ''}`}
      href={assignmentPath(course, sitting.name, 'problems')}
    >
      <Icon name="plus" /> Add problems
    </a>
  );
  if (!mayEdit(course) || problems.length === 0) {
    const rows = problems.map((set) => (
      <li>
        <Title {...props} set={set} />
        {shown(set.points)} points
      </li>
    ));
    return (
      <Section title="Problems" rows={rows} empty="It has no problems yet.">
        {mayEdit(course) && add}
      </Section>
    );
  }
  return (
    <section class="card mb-4" aria-label="Problems">
      <div class="card-header">
        <h2 class="card-title">Problems</h2>
      </div>
      <Form action={actionOf(props)}>
        {/* Enter presses a form's first button, which must not be one that moves or removes. */}
        <button class="visually-hidden" tabindex={-1} aria-hidden="true" />
        <ul class="epm-rows" role="none">
          {problems.map((set) => (
            <EditableProblem {...props} set={set} />
          ))}
        </ul>
        <div class="card-body epm-actions">
          <button class="btn btn-primary">Save points and times</button>
          {add}
        </div>
      </Form>
    </section>
  );
}
