import type { JSX } from 'preact';
import { type Entered, type RosterListing, type RosterQuery, takesTeams } from '#libs/contests';
import type { Plan } from '#libs/store';
import { counted } from '#libs/text';
import { Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';
import { planPath } from '../plans/plan-path.js';
import { Lines, PlaceFields } from './fields.js';
import { joinPath } from './join.view.js';
import { People, Search } from './people.view.js';
import { rosterTitle, solverWord } from './wording.js';

function Adding({ plan }: { plan: Plan }): JSX.Element {
  const action = planPath(plan, 'roster', 'add');
  const [title, label, hint] = takesTeams(plan)
    ? ['Add teams', 'Team names', 'One or several. Each team must exist on the Teams page.']
    : ['Add people', 'Addresses or user names', 'One or several. An address needs no account yet.'];
  return (
    <Section title={title}>
      <Form action={action}>
        <Lines action={action} name="people" label={label} hint={hint} rows={2} />
        <PlaceFields plan={plan} />
        <button class="btn">Add</button>
      </Form>
    </Section>
  );
}

function JoinLink({ plan, siteUrl }: { plan: Plan; siteUrl: string }): JSX.Element {
  const [open, close] = ['open-link', 'close-link'].map((action) =>
    planPath(plan, 'roster', action),
  ) as [string, string];
  if (!plan.settings.joinKey) {
    return (
      <Section title="Join by link" about={`Let ${solverWord(plan)}s add themselves.`}>
        <Form action={open}>
          <button class="btn">Make a link</button>
        </Form>
      </Section>
    );
  }
  return (
    <Section title="Join by link" about="Whoever has it can join, unless you have dropped them.">
      <code id="join-link" class="epm-join-link">
        {siteUrl + joinPath(plan)}
      </code>
      <div class="epm-actions">
        <button type="button" class="btn" id="copy-link" aria-live="polite">
          Copy
        </button>
        <Form action={open} confirm="Make a new link? The old one will stop working.">
          <button class="btn">Renew</button>
        </Form>
        <Form action={close}>
          <button class="btn">Switch off</button>
        </Form>
      </div>
    </Section>
  );
}

export function rosterPage(
  entered: Entered,
  query: RosterQuery,
  listing: RosterListing,
  siteUrl: string,
): PageReply {
  const { plan, role, actor } = entered;
  const { solvers, assistants, dropped } = listing.counts;
  const mayChange = role === 'owner' && !actor.readOnly;
  const summary = [
    counted(solvers, solverWord(plan)),
    assistants > 0 && counted(assistants, 'assistant'),
    dropped > 0 && `${dropped} dropped`,
  ];
  const isEmpty = plan.participants.size === 0;
  const ways = takesTeams(plan) ? 'Add teams by name' : 'Import a list, add people one by one';
  const body = (
    <div class={mayChange ? 'epm-beside' : undefined}>
      <section class="card mb-4" aria-label={rosterTitle(plan)}>
        <div class="card-header d-block">
          <div class="epm-actions">
            <h2 class="card-title me-auto">{summary.filter(Boolean).join(', ')}</h2>
            {mayChange && !takesTeams(plan) && (
              <a class="btn btn-primary" href={planPath(plan, 'roster', 'import')}>
                <Icon name="upload" />
                Import a list
              </a>
            )}
          </div>
          {!isEmpty && <Search plan={plan} query={query} listing={listing} />}
        </div>
        {isEmpty ? (
          <p class="card-body text-secondary mb-0">
            Nobody is here yet. {mayChange && `${ways}, or share a link to join by.`}
          </p>
        ) : (
          <People plan={plan} query={query} listing={listing} />
        )}
      </section>
      {mayChange && (
        <div>
          <Adding plan={plan} />
          <JoinLink plan={plan} siteUrl={siteUrl} />
        </div>
      )}
    </div>
  );
  return planPage(entered, rosterTitle(plan), body, { island: 'roster' });
}
