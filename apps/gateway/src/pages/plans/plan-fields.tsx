import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type Entered, timeToType } from '#libs/contests';
import { Field, Form, TypedConfirmation } from '../../ui/form.js';
import { PageContext } from '../../ui/page-state.js';
import { Section } from '../../ui/parts.js';
import { planPath } from './plan-path.js';

/** Without a value, the browser puts its own zone in. */
export function ZoneChoice({ value }: { value?: string }): JSX.Element {
  const isChosen = value !== undefined || useContext(PageContext).notice?.form !== undefined;
  const list = isChosen ? 'zones' : 'zones-from-browser';
  return (
    <>
      <Field
        label="Time zone"
        name="zone"
        value={value ?? Intl.DateTimeFormat().resolvedOptions().timeZone}
        hint="Times are typed, and days are counted, in this zone."
        list={list}
        verbatim
        required
      />
      <datalist id={list}>
        {Intl.supportedValuesOf('timeZone').map((zone) => (
          <option value={zone} />
        ))}
      </datalist>
    </>
  );
}

interface MomentProps {
  label: string;
  name: string;
  at?: string | null;
  zone: string;
  hint?: string;
  required?: boolean;
}

/** A time on the clocks of the course's or contest's zone. */
export function MomentField({ at, zone, ...field }: MomentProps): JSX.Element {
  const value = timeToType(at, zone);
  const step = /:\d\d:\d\d$/.test(value) ? 1 : undefined;
  return <Field type="datetime-local" value={value} step={step} {...field} />;
}

/** For the foot of a Settings page, whose controller answers `end`. */
export function EndPlan({ entered: { plan, project } }: { entered: Entered }): JSX.Element {
  const { kind } = plan.settings;
  return (
    <Section
      title={`Remove the ${kind}`}
      about={`Its ${kind === 'course' ? 'roster, assignments and grades' : 'contestants and standings'} go. The project keeps its problems and every submission.`}
    >
      <Form action={planPath(plan, 'settings', 'end')}>
        <TypedConfirmation name={project} button="Remove" />
      </Form>
    </Section>
  );
}
