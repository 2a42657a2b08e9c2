import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import type { Invitation } from '#libs/contests';
import { isContest, sittingOf } from '#libs/projects';
import type { Plan } from '#libs/store';
import { Form, Select, SwitchButton } from '../../ui/form.js';
import { Prompt, Time } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { planPath } from '../plans/plan-path.js';

export const joinPath = ({ project, settings }: Plan): string =>
  `/join/${project}/${settings.joinKey}`;

function whoSees(plan: Plan): string {
  if (!isContest(plan)) return 'Its staff will see your name, your address and what you submit.';
  const where = plan.settings.isPublic ? 'a public scoreboard' : 'the scoreboard';
  return `That name will be on ${where}, and the jury will see who you are and what you submit.`;
}

function Offer({ actor, invitation }: { actor: Actor; invitation: Invitation }): JSX.Element {
  const { plan, sections, teams, bar } = invitation;
  const { kind } = plan.settings;
  const next = joinPath(plan);
  switch (invitation.state) {
    case 'open':
      return (
        <Form action={`${next}/accept`}>
          <p>
            You join as <strong>{invitation.name}</strong>. {whoSees(plan)}
          </p>
          {sections.length > 0 && (
            <Select label="Section" name="section" choices={sections} none="No section" />
          )}
          {actor.readOnly && <p>Take over the team's session to join.</p>}
          <button class="btn btn-primary" disabled={actor.readOnly}>
            Join the {kind}
          </button>
        </Form>
      );
    case 'joined':
      return (
        <>
          <p>You are in this {kind} already.</p>
          <a class="btn btn-primary" href={planPath(plan)}>
            Open the {kind}
          </a>
        </>
      );
    default:
      return (
        <>
          <p>{bar}</p>
          <div class="epm-actions">
            {invitation.state === 'needs-user' && (
              <SwitchButton account={actor.user} label={`Work as ${actor.user}`} next={next} />
            )}
            {invitation.state === 'needs-team' && (
              <>
                {teams.map((team) => (
                  <SwitchButton account={team} label={`Work as ${team}`} next={next} />
                ))}
                <a href="/teams">Make a team, then open this link again</a>
              </>
            )}
          </div>
        </>
      );
  }
}

export function joinPage(actor: Actor, invitation: Invitation): PageReply {
  const { plan } = invitation;
  const { title } = plan.settings;
  const sitting = isContest(plan) && sittingOf(plan);
  const body = (
    <Prompt icon={sitting ? 'trophy' : 'school'} title={`Join ${title}`}>
      {sitting && (
        <p class="text-secondary">
          A contest from <Time at={sitting.opens} /> to <Time at={sitting.closes} />.
        </p>
      )}
      <Offer actor={actor} invitation={invitation} />
    </Prompt>
  );
  return page(`Join ${title}`, body, { width: 'card' });
}
