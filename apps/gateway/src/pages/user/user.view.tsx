import type { JSX } from 'preact';
import type { AwaitedNumber, CredentialList, Visit } from '#libs/accounts';
import { counted } from '#libs/text';
import {
  Field,
  Form,
  NumberField,
  ProfileFields,
  RemoveButton,
  SwitchButton,
} from '../../ui/form.js';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { CredentialSections } from './credentials.view.js';

interface UserPageData {
  visit: Visit;
  proposedEmail: AwaitedNumber | null;
  hosts: string[];
  credentials: CredentialList;
  maxEmails: number;
  maxGuests: number;
  siteUrl: string;
}

const ABOUT_PROPOSED: Record<AwaitedNumber['mail'], string> = {
  sent: 'Enter the number that was mailed to it.',
  waiting:
    'Trouble at this site has delayed the mail. We keep trying for 15 minutes. Enter the number when it arrives.',
  refused: 'The mail server refuses this address. Remove it, and check its spelling.',
};

function Emails({
  visit: { person, session },
  proposedEmail,
  maxEmails,
}: UserPageData): JSX.Element {
  const rows = person.emails.map((email) => (
    <Row title={email} badge={email === session.email && 'Signed in with this'}>
      {email !== session.email && (
        <RemoveButton
          what={email}
          action="/user/remove-email"
          values={{ email }}
          confirm={`Remove ${email}?`}
        />
      )}
    </Row>
  ));
  if (proposedEmail) {
    rows.push(
      <Row
        title={proposedEmail.email}
        badge="Not confirmed"
        about={ABOUT_PROPOSED[proposedEmail.mail]}
      >
        <RemoveButton what={proposedEmail.email} action="/user/withdraw-email" />
      </Row>,
    );
  }
  return (
    <Section
      title="Email addresses"
      about={`Any of them signs you in. You may have ${maxEmails}; other users see only the part after the @.`}
      rows={rows}
    >
      {proposedEmail
        ? proposedEmail.mail !== 'refused' && (
            <Form action="/user/confirm-email">
              <NumberField button="Confirm" />
            </Form>
          )
        : person.emails.length < maxEmails && (
            <Form action="/user/add-email">
              <Field
                label="Another address"
                name="email"
                inputmode="email"
                button="Add address"
                verbatim
                required
              />
            </Form>
          )}
    </Section>
  );
}

function Guests({ visit: { person }, maxGuests }: UserPageData): JSX.Element {
  const rows = person.guests.map((guest) => (
    <Row title={guest}>
      <RemoveButton what={guest} action="/user/remove-guest" values={{ guest }} />
    </Row>
  ));
  return (
    <Section
      title="Guests"
      about={`A guest, such as a tutor, sees your problems and your code but can change nothing. You may have ${counted(maxGuests, 'guest')}.`}
      rows={rows}
    >
      {person.guests.length < maxGuests && (
        <Form action="/user/add-guest">
          <Field label="The guest's user name" name="guest" button="Add guest" verbatim required />
        </Form>
      )}
    </Section>
  );
}

export function userPage(data: UserPageData): PageReply {
  const { person, actor } = data.visit;
  const hosts = data.hosts.map((host) => (
    <Row title={host} badge={host === actor.account && 'Visiting'}>
      {host !== actor.account && <SwitchButton account={host} label={`Visit ${host}`} />}
    </Row>
  ));
  const body = (
    <>
      <Heading title="Your account">
        {person.uid}
        {person.admin && <span class="epm-badge ms-2">Administrator</span>}
        {actor.readOnly && '. Go back to your own account to change these.'}
      </Heading>
      {hosts.length > 0 && <Section title="You are a guest of" rows={hosts} />}
      <fieldset disabled={actor.readOnly} aria-label="Account settings">
        <Section title="Profile">
          <Form action="/user/profile">
            <ProfileFields profile={person} nameLabel="Full name" />
            <button class="btn btn-primary">Save profile</button>
          </Form>
        </Section>
        <Emails {...data} />
        <Guests {...data} />
        <CredentialSections {...data} />
      </fieldset>
    </>
  );
  return page('Your account', body);
}
