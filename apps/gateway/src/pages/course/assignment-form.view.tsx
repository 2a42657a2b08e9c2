import type { JSX } from 'preact';
import { type Course, sectionChoices } from '#libs/contests';
import type { Sitting } from '#libs/store';
import { Field, Form, Select, Tick, useRefused } from '../../ui/form.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { MomentField } from '../plans/plan-fields.js';
import { planPath } from '../plans/plan-path.js';
import { coursePage } from './course-parts.js';
import { assignmentPath } from './course-path.js';

interface Props {
  course: Course;
  sitting?: Sitting;
}

const COUNTS = { best: 'The best, after any penalty', last: 'The last' };

function Sections({ course, sitting, action }: Props & { action: string }): JSX.Element | null {
  const refused = useRefused(action);
  const choices = sectionChoices(course.plan, sitting);
  if (choices.length === 0) return null;
  return (
    <fieldset class="mb-3">
      <legend class="form-label">Only for these sections</legend>
      <div class="epm-ticks">
        {choices.map((section) => (
          <Tick
            label={section}
            name={`section:${section}`}
            checked={
              refused ? !!refused[`section:${section}`] : sitting?.sections.includes(section)
            }
          />
        ))}
      </div>
      <div class="form-hint">With none ticked, it is for everyone.</div>
    </fieldset>
  );
}

function AssignmentForm({ course, sitting }: Props): JSX.Element {
  const { plan } = course;
  const { zone } = plan.settings;
  const back = sitting ? assignmentPath(course, sitting.name) : planPath(plan);
  const action = sitting ? `${back}/edit/save` : planPath(plan, 'assignments', 'create');
  return (
    <Form action={action}>
      <Field label="Title" name="title" value={sitting?.title} maxlength={100} required />
      <div class="epm-pair">
        <MomentField
          {...{ label: 'Opens', name: 'opens', at: sitting?.opens, zone }}
          hint={sitting ? 'Its problems are hidden until then.' : 'Leave it empty to open now.'}
          required={!!sitting}
        />
        <MomentField
          {...{ label: 'Due', name: 'due', at: sitting?.due, zone }}
          hint="Later submits are late. Optional."
        />
        <MomentField
          {...{ label: 'Closes', name: 'closes', at: sitting?.closes, zone }}
          hint="Later submits are refused. Optional."
        />
      </div>
      <div class="epm-pair">
        <Field
          label="Late penalty (% a day)"
          name="penalty"
          value={sitting?.latePercent ? String(sitting.latePercent) : ''}
          hint="Of what a submit earns, for each calendar day or part of one."
          inputmode="decimal"
        />
        <Field
          label="Submits for each problem"
          name="limit"
          value={sitting?.submitLimit?.toString()}
          hint="Empty for no limit. Compile errors are free."
          inputmode="numeric"
        />
        <Select
          label="Which submit counts"
          name="counts"
          value={sitting?.counts}
          choices={Object.keys(COUNTS)}
          labels={COUNTS}
        />
      </div>
      <Sections course={course} sitting={sitting} action={action} />
      <div class="epm-actions">
        <button class="btn btn-primary">{sitting ? 'Save' : 'Create assignment'}</button>
        <a class="btn" href={back}>
          Cancel
        </a>
      </div>
    </Form>
  );
}

/** Without a sitting, for a new one. */
export function assignmentFormPage(course: Course, sitting?: Sitting): PageReply {
  const title = sitting ? `Edit ${sitting.title}` : 'New assignment';
  const about = sitting
    ? 'Grades follow at once, also those of submits that were made already.'
    : 'You choose its problems and their points next.';
  return coursePage(
    course,
    title,
    <div class="epm-column">
      <Section title={title} about={about}>
        <AssignmentForm course={course} sitting={sitting} />
      </Section>
      {sitting && (
        <Section
          title="Remove the assignment"
          about="Its grades leave the gradebook, and its extensions go. The problems and every submission stay."
        >
          <Form
            action={assignmentPath(course, sitting.name, 'edit', 'remove')}
            confirm={`Remove ${sitting.title}?`}
          >
            <button class="btn epm-quiet epm-danger">Remove assignment</button>
          </Form>
        </Section>
      )}
    </div>,
  );
}
