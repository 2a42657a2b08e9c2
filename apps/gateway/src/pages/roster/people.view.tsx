import type { JSX } from 'preact';
import {
  type Listed,
  type RosterListing,
  type RosterQuery,
  SHOWN,
  type Shown,
  takesTeams,
} from '#libs/contests';
import type { Plan } from '#libs/store';
import { Pager } from '../../ui/pager.js';
import { withQuery } from '../../ui/with-query.js';
import { planPath } from '../plans/plan-path.js';
import { personPath } from './person.view.js';
import { isCourse } from './wording.js';

interface PeopleProps {
  plan: Plan;
  query: RosterQuery;
  listing: RosterListing;
}

const SHOWN_LABELS: Record<Shown, string> = {
  waiting: 'No account yet',
  assistants: 'Assistants',
  dropped: 'Dropped',
};

export function Search({ plan, query, listing: { sections } }: PeopleProps): JSX.Element {
  const isOffered = { waiting: !takesTeams(plan), assistants: isCourse(plan), dropped: true };
  return (
    <form class="epm-roster-search" action={planPath(plan, 'roster')} role="search">
      <input
        type="search"
        class="form-control"
        name="search"
        value={query.search}
        maxlength={200}
        autocapitalize="none"
        aria-label="Name, address or ID"
        placeholder="Name, address or ID"
      />
      {sections.length > 0 && (
        <select class="form-select" name="section" aria-label="Which section">
          <option value="">All sections</option>
          {sections.map((section) => (
            <option value={section} selected={section === query.section}>
              {section}
            </option>
          ))}
        </select>
      )}
      <select class="form-select" name="shown" aria-label="Whom to show">
        <option value="">Everyone</option>
        {SHOWN.filter((shown) => isOffered[shown]).map((shown) => (
          <option value={shown} selected={shown === query.shown}>
            {SHOWN_LABELS[shown]}
          </option>
        ))}
      </select>
      <button class="btn">Search</button>
    </form>
  );
}

function Person({
  plan,
  participant,
  account,
  hasSections,
}: Listed & { plan: Plan; hasSections: boolean }): JSX.Element {
  const { id, name, email, section, role, isDropped } = participant;
  return (
    <tr>
      <td>
        <a class="fw-medium" href={personPath(plan, id)}>
          {name}
        </a>
        {role === 'assistant' && <span class="epm-badge ms-2">Assistant</span>}
        {isDropped && <span class="epm-badge ms-2">Dropped</span>}
        {email !== name && <div class="text-secondary">{email}</div>}
      </td>
      {hasSections && <td>{section}</td>}
      <td>{account ?? <span class="text-secondary">No account yet</span>}</td>
    </tr>
  );
}

export function People({ plan, query, listing }: PeopleProps): JSX.Element {
  const { people, matches, page, pages } = listing;
  if (matches === 0) return <p class="card-body text-secondary mb-0">Nobody matches.</p>;
  const hasSections = people.some(({ participant }) => participant.section);
  const linkTo = (to: number): string =>
    withQuery(planPath(plan, 'roster'), { ...query, page: String(to) });
  return (
    <>
      <table class="table card-table table-vcenter epm-roster-table">
        <thead>
          <tr>
            <th scope="col">Name</th>
            {hasSections && <th scope="col">Section</th>}
            <th scope="col">Account</th>
          </tr>
        </thead>
        <tbody>
          {people.map((listed) => (
            <Person plan={plan} hasSections={hasSections} {...listed} />
          ))}
        </tbody>
      </table>
      {pages > 1 && <Pager of="people" total={`${matches} in all`} {...{ page, pages, linkTo }} />}
    </>
  );
}
