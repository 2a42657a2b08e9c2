import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import { GROUPS, type PeoplePage, type PeopleQuery } from '#libs/operations';
import type { UserInfo } from '#libs/store';
import { counted } from '#libs/text';
import type { Fields } from '../../../http/form.js';
import { Form } from '../../../ui/form.js';
import { Pager } from '../../../ui/pager.js';
import { Row } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { withQuery } from '../../../ui/with-query.js';
import { ADMIN_PATHS, adminPage } from '../frame.view.js';

const PATH = ADMIN_PATHS.Users;
const GROUP_LABELS = { administrators: 'Administrators', blocked: 'Blocked' };

export function usersPath({ search, group, page }: Fields): string {
  return withQuery(PATH, { search, group, page });
}

/** `place` is the page of the list to come back to. */
function User({
  user,
  isSelf,
  place,
}: {
  user: UserInfo;
  isSelf: boolean;
  place: Fields;
}): JSX.Element {
  const { uid, admin, blocked } = user;
  const button = (action: string, label: string, confirm?: string): JSX.Element => (
    <Form action={`${PATH}/${action}`} values={{ ...place, uid }} confirm={confirm}>
      <button class="btn btn-sm" aria-label={`${label}: ${uid}`}>
        {label}
      </button>
    </Form>
  );
  const title = (
    <>
      <a href={withQuery('/view', { account: uid })}>{uid}</a>
      {admin && <span class="epm-badge ms-2">Administrator</span>}
      {blocked && <span class="epm-badge epm-toned epm-danger ms-2">Blocked</span>}
    </>
  );
  const about = [user.full_name, user.organization, ...user.emails].filter(Boolean).join(' · ');
  return (
    <Row title={title} about={about}>
      <div class="epm-actions">
        {admin
          ? button(
              'demote',
              'Unmake administrator',
              isSelf ? 'Give up being an administrator?' : undefined,
            )
          : button(
              'promote',
              'Make administrator',
              `Let ${uid} see and change everything on this site?`,
            )}
        {blocked
          ? button('unblock', 'Unblock')
          : !isSelf && button('block', 'Block', `Sign ${uid} out, and stop their tokens?`)}
      </div>
    </Row>
  );
}

function Search({ search, group }: PeopleQuery): JSX.Element {
  return (
    <form class="epm-user-search" action={PATH} role="search">
      <input
        type="search"
        class="form-control"
        name="search"
        value={search}
        maxlength={200}
        autocapitalize="none"
        aria-label="ID, name, organisation or address"
        placeholder="ID, name, organisation or address"
      />
      <select class="form-select" name="group" aria-label="Which users">
        <option value="">All users</option>
        {GROUPS.map((choice) => (
          <option value={choice} selected={choice === group}>
            {GROUP_LABELS[choice]}
          </option>
        ))}
      </select>
      <button class="btn">Search</button>
    </form>
  );
}

export function usersPage(actor: Actor, query: PeopleQuery, found: PeoplePage): PageReply {
  const { users, total, page, pages } = found;
  const placeOf = (number: number): Fields => ({
    ...query,
    page: number > 1 ? String(number) : undefined,
  });
  return adminPage(
    'Users',
    <section class="card epm-users" aria-label="Users">
      <div class="card-header d-block">
        <h2 class="card-title mb-2">{counted(total, 'user')}</h2>
        <Search {...query} />
      </div>
      {total === 0 && <p class="card-body text-secondary mb-0">No user matches.</p>}
      <ul class="epm-rows">
        {users.map((user) =>
          'fault' in user ? (
            <Row title={user.uid} badge="Unreadable" about={user.fault} />
          ) : (
            <User user={user} isSelf={user.uid === actor.user} place={placeOf(page)} />
          ),
        )}
      </ul>
      <Pager of="users" page={page} pages={pages} linkTo={(to) => usersPath(placeOf(to))} />
    </section>,
  );
}
