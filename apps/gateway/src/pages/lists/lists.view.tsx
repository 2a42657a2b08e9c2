import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import type { OpenFavorites, OpenList } from '#libs/projects';
import { counted } from '#libs/text';
import { Field, Form } from '../../ui/form.js';
import { Tabs } from '../../ui/navigation.js';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { Arranger } from './arranger.view.js';
import { listPath } from './list-path.js';

export function describeList({ project, publisher, entries, damage }: OpenList): string {
  const origin = project && `in ${project}${publisher ? `, by ${publisher}` : ''}`;
  return `${damage ?? counted(entries.length, 'problem')} · ${origin ?? 'private'}`;
}

const TABS = Object.entries({ 'All lists': '/lists', Favourites: '/favorites' });

const linkTo = (list: OpenList): JSX.Element => <a href={listPath(list)}>{list.name}</a>;

export function listsPage(actor: Actor, lists: OpenList[], favorites: Set<string>): PageReply {
  const rowOf = (list: OpenList): JSX.Element => (
    <Row
      title={linkTo(list)}
      badge={favorites.has(list.ref) && 'Favourite'}
      about={describeList(list)}
    />
  );
  const body = (
    <>
      <Heading title="Lists">
        Put problems in order for a week's work or a topic, and publish the list for others.
      </Heading>
      <Tabs label="Lists" tabs={TABS} current="/lists" />
      <Section
        title="Your lists"
        rows={lists.filter(({ project }) => !project).map(rowOf)}
        empty={actor.readOnly ? 'This account has no lists.' : undefined}
      >
        {!actor.readOnly && (
          <Form action="/lists/create">
            <Field
              label="Name of a new list"
              name="name"
              hint="Letters, digits, dashes and underscores, such as week-1."
              button="Create"
              maxlength={64}
              required
              verbatim
            />
          </Form>
        )}
      </Section>
      <Section
        title="Published lists"
        rows={lists.filter(({ project }) => project).map(rowOf)}
        empty="No project that you can see has published a list."
      />
    </>
  );
  return page('Lists', body);
}

export function favoritesPage(
  actor: Actor,
  favorites: OpenFavorites,
  lists: OpenList[],
): PageReply {
  const chosen = new Set(favorites.lists.map(({ ref }) => ref));
  const others = lists.filter(({ ref }) => !chosen.has(ref));
  const body = (
    <>
      <Heading title="Favourites">
        These lists come first on your Problems page, in this order.
      </Heading>
      <Tabs label="Lists" tabs={TABS} current="/favorites" />
      <Arranger
        title="Your favourites"
        items={favorites.lists.map((list) => ({
          id: list.ref,
          title: list.ref,
          href: listPath(list),
          about: describeList(list),
        }))}
        empty="No list is a favourite yet."
        revision={actor.readOnly ? null : favorites.revision}
      />
      <Section
        title="Other lists"
        empty="There are no other lists."
        rows={others.map((list) => (
          <Row title={linkTo(list)} about={describeList(list)}>
            {!actor.readOnly && (
              <Form action="/favorites/add" values={{ entry: list.ref }}>
                <button class="btn btn-sm" aria-label={`Add ${list.ref} to your favourites`}>
                  Add
                </button>
              </Form>
            )}
          </Row>
        ))}
      />
    </>
  );
  return page('Favourites', body, { island: 'lists' });
}
