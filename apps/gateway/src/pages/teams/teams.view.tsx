import type { Visit } from '#libs/accounts';
import type { TeamInfo } from '#libs/store';
import { counted } from '#libs/text';
import { Field, Form, SwitchButton, Tick } from '../../ui/form.js';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

export function teamsPage({ actor }: Visit, joined: TeamInfo[], managed: TeamInfo[]): PageReply {
  const isJoined = ({ uid }: TeamInfo): boolean => joined.some((team) => team.uid === uid);
  const rows = [...joined, ...managed.filter((team) => !isJoined(team))].map((team) => (
    <Row
      title={<a href={`/teams/${team.uid}`}>{team.uid}</a>}
      badge={team.manager === actor.user && 'Manager'}
      about={[team.full_name, counted(team.members.length, 'member')].filter(Boolean).join(', ')}
    >
      {isJoined(team) && team.uid !== actor.account && (
        <SwitchButton account={team.uid} label={`Work as ${team.uid}`} />
      )}
    </Row>
  ));
  const body = (
    <>
      <Heading title="Teams">
        A team is an account that several users share, with its own submissions. One member writes
        at a time.
      </Heading>
      <Section
        title="Your teams"
        rows={rows}
        empty="You are in no team. Make one below, or give your user name to a team's manager."
      />
      <fieldset disabled={actor.readOnly} aria-label="New team">
        <Section title="Make a team" about="You become its manager, and choose its members.">
          <Form action="/teams/create">
            <div class="epm-pair">
              <Field
                label="Team name"
                name="tid"
                hint="Letters, digits, dashes and underscores. It cannot be changed."
                maxlength={64}
                verbatim
                required
              />
              <Field label="Full name (optional)" name="full_name" maxlength={100} />
            </div>
            <Tick label="I am a member too" name="join" checked />
            <button class="btn btn-primary">Make the team</button>
          </Form>
        </Section>
      </fieldset>
    </>
  );
  return page('Teams', body);
}
