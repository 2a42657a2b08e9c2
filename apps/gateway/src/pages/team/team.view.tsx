import type { MemberView, Visit } from '#libs/accounts';
import type { TeamInfo } from '#libs/store';
import { counted } from '#libs/text';
import { Field, Form, ProfileFields, RemoveButton, SwitchButton } from '../../ui/form.js';
import { Back } from '../../ui/navigation.js';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

export function teamPage(
  { actor }: Visit,
  team: TeamInfo,
  members: MemberView[],
  maxMembers: number,
): PageReply {
  const path = `/teams/${team.uid}`;
  const manages = team.manager === actor.user && !actor.readOnly;
  const rows = members.map(({ label, about, joined }) => (
    <Row title={label} about={about} badge={!joined && label !== actor.user && 'Not joined yet'}>
      {label === actor.user && team.uid !== actor.account && (
        <SwitchButton account={team.uid} label={`Work as ${team.uid}`} />
      )}
      {label === actor.user && !manages && !actor.readOnly && (
        <Form action={`${path}/leave`} confirm={`Leave ${team.uid}?`}>
          <button class="btn btn-sm">Leave</button>
        </Form>
      )}
      {manages && (
        <RemoveButton
          what={label}
          action={`${path}/remove-member`}
          values={{ member: label }}
          confirm={`Remove ${label} from ${team.uid}?`}
        />
      )}
    </Row>
  ));
  const body = (
    <>
      <Back href="/teams" label="Teams" />
      <Heading title={team.uid}>
        {[team.full_name, team.organization, team.location, `Managed by ${team.manager}`]
          .filter(Boolean)
          .join(' · ')}
      </Heading>
      <Section
        title="Members"
        about={
          <>
            Up to {counted(maxMembers, 'member')}. Each finds the team on their Teams page, or signs
            in as <code>{team.uid}:their-address</code>.
          </>
        }
        rows={rows}
        empty="The team has no members yet."
      >
        {manages && members.length < maxMembers && (
          <Form action={`${path}/add-member`}>
            <Field
              label="User name or email address"
              name="member"
              hint="An address needs no account yet."
              button="Add member"
              verbatim
              required
            />
          </Form>
        )}
      </Section>
      {manages && (
        <>
          <Section title="Profile">
            <Form action={`${path}/profile`}>
              <ProfileFields profile={team} nameLabel="Full name (optional)" />
              <button class="btn btn-primary">Save profile</button>
            </Form>
          </Section>
          <Section title="Manager" about="Only the manager changes the team.">
            <Form
              action={`${path}/manager`}
              confirm="You will no longer be able to change this team. Hand it over?"
            >
              <Field
                label="The new manager's user name"
                name="manager"
                button="Hand over"
                verbatim
                required
              />
            </Form>
          </Section>
        </>
      )}
    </>
  );
  return page(`Team ${team.uid}`, body);
}
