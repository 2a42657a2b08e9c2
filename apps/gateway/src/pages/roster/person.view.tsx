import type { JSX } from 'preact';
import { type Entered, type Listed, takesTeams } from '#libs/contests';
import type { Participant, Plan } from '#libs/store';
import { Field, Form } from '../../ui/form.js';
import { Row, Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';
import { planPath } from '../plans/plan-path.js';
import { PlaceFields } from './fields.js';
import { isCourse } from './wording.js';

export const personPath = (plan: Plan, id: string, ...action: string[]): string =>
  planPath(plan, 'roster', 'people', id, ...action);

function Details({ plan, place }: { plan: Plan; place: Participant }): JSX.Element {
  return (
    <Form action={personPath(plan, place.id, 'save')}>
      <Field
        label="Name"
        name="name"
        value={place.name}
        hint={isCourse(plan) ? undefined : 'As the scoreboard shows it.'}
        maxlength={100}
        required
      />
      {!takesTeams(plan) && (
        <Field label="Email address" name="email" value={place.email ?? ''} verbatim />
      )}
      <PlaceFields plan={plan} place={place} />
      <button class="btn btn-primary">Save</button>
    </Form>
  );
}

function standingRows(plan: Plan, { participant, account }: Listed): JSX.Element[] {
  const { id, name, email, isDropped } = participant;
  const button = (action: string, label: string, confirm?: string): JSX.Element => (
    <Form action={personPath(plan, id, action)} confirm={confirm}>
      <button class="btn">{label}</button>
    </Form>
  );
  const about = participant.account
    ? "The place stays with this account, whatever its address. That account's submissions count."
    : `The place goes to whoever signs in with ${email}.`;
  const question = `Untie ${account}? Its submissions count here only while it has ${email}.`;
  return [
    <Row title={account ? `Account: ${account}` : 'No account yet'} about={about}>
      {participant.account && email && button('untie', 'Untie', question)}
    </Row>,
    isDropped ? (
      <Row title="Dropped" about="Their submissions and results come back with them.">
        {button('restore', 'Add again')}
      </Row>
    ) : (
      <Row title="Taking part" about="Dropping shuts them out, and keeps their work.">
        {button('drop', 'Drop', `Drop ${name}?`)}
      </Row>
    ),
  ];
}

export function personPage(entered: Entered, listed: Listed): PageReply {
  const { plan, role, actor } = entered;
  const { participant } = listed;
  const { name, columns } = participant;
  const body = (
    <fieldset class="epm-column" disabled={role !== 'owner' || actor.readOnly} aria-label={name}>
      <Section title={name}>
        <Details plan={plan} place={participant} />
      </Section>
      <Section title="Place" rows={standingRows(plan, listed)} />
      {columns.length > 0 && (
        <Section
          title="From the imported list"
          about={isCourse(plan) && 'Exported grades begin with these cells.'}
        >
          <dl class="epm-pair mb-0">
            {columns.map(([header, cell]) => (
              <div class="text-break mb-2">
                <dt>{header}</dt>
                <dd>{cell || '–'}</dd>
              </div>
            ))}
          </dl>
        </Section>
      )}
    </fieldset>
  );
  return planPage(entered, name, body, { island: 'roster' });
}
