import type { JSX } from 'preact';
import type { ListEntry, OpenList } from '#libs/projects';
import { Field, Form, Select } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Back } from '../../ui/navigation.js';
import { Heading, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { problemPath } from '../problem/problem-path.js';
import { workPath } from '../work/work-path.js';
import { Arranger, type Item } from './arranger.view.js';
import { Description, DescriptionForm } from './description.view.js';
import { listPath } from './list-path.js';
import { describeList } from './lists.view.js';
import { Picker } from './picker.view.js';

type Target = { project: string; mayReplace: boolean };

export interface ListPageData {
  list: OpenList;
  readOnly: boolean;
  isFavorite: boolean;
  /** Null unless the reader may edit the list. */
  editing: { choices: ListEntry[]; targets: Target[] } | null;
}

function itemOf({ ref, project, problem, title, isOpen }: ListEntry): Item {
  if (!project)
    return { id: ref, title, href: workPath({ project, problem }), about: 'Your own problem' };
  const href = isOpen ? problemPath({ project, problem }) : null;
  return {
    id: ref,
    title,
    href,
    about: `${problem} in ${project}${isOpen ? '' : ' · not open to you'}`,
  };
}

function Buttons({ list, isFavorite }: ListPageData): JSX.Element {
  const { ref, revision, entries, project, mayUnpublish } = list;
  const path = listPath(list);
  return (
    <div class="epm-actions mb-4">
      <Form action={`${path}/favorite`} values={{ wanted: isFavorite ? undefined : 'yes' }}>
        <button class="btn">
          <Icon name="star" class={isFavorite ? 'epm-starred' : ''} />
          {isFavorite ? 'Remove from favourites' : 'Add to favourites'}
        </button>
      </Form>
      {entries.some((entry) => entry.project) && (
        <a class="btn" href={`/pull?list=${ref}`}>
          <Icon name="download" />
          Pull…
        </a>
      )}
      {entries.length > 0 && (
        <a class="btn" href={`/push?list=${ref}`}>
          <Icon name="upload" />
          Push…
        </a>
      )}
      {mayUnpublish && (
        <Form
          action={`${path}/unpublish`}
          values={{ revision }}
          confirm={`Delete this list from ${project}? Its problems stay, and so do accounts' own copies of it.`}
        >
          <button class="btn">Unpublish</button>
        </Form>
      )}
      {!project && (
        <Form
          action={`${path}/delete`}
          values={{ revision }}
          confirm={`Delete the list ${ref}? Its problems stay, and so do published copies of it.`}
        >
          <button class="btn">Delete</button>
        </Form>
      )}
    </div>
  );
}

function Closed({ list, editing }: ListPageData): JSX.Element {
  const { closed, revision } = list;
  return (
    <div class="epm-callout mb-4 align-items-center flex-wrap">
      <Icon name="lock" />
      <div class="epm-row-text">
        {closed === 1 ? '1 more entry is' : `${closed} more entries are`} closed to you, or gone.
        The list keeps such entries in their places.
      </div>
      {editing && (
        <Form
          action={`${listPath(list)}/drop-closed`}
          values={{ revision }}
          confirm="Drop them from the list for good?"
        >
          <button class="btn btn-sm">Drop closed entries</button>
        </Form>
      )}
    </div>
  );
}

function Publishing({ list, targets }: { list: OpenList; targets: Target[] }): JSX.Element {
  return (
    <Section
      title="Publish"
      about="Puts a copy in a project, where each reader sees the problems that are open to them. Publish again to update it."
    >
      <Form action={`${listPath(list)}/publish`} values={{ revision: list.revision }}>
        <Select label="Project" name="project" choices={targets.map(({ project }) => project)} />
        {targets.some(({ mayReplace }) => mayReplace) && (
          <label class="form-check mb-3">
            <input type="checkbox" class="form-check-input" name="replace" />
            <span class="form-check-label">Replace a list of this name that I did not publish</span>
          </label>
        )}
        <button class="btn">Publish</button>
      </Form>
    </Section>
  );
}

export function listPage(data: ListPageData): PageReply {
  const { list, readOnly, editing } = data;
  const body = (
    <>
      <Back href="/lists" label="Lists" />
      <Heading title={list.name}>{describeList(list)}</Heading>
      <Description text={list.description} />
      {!readOnly && <Buttons {...data} />}
      <Arranger
        title="Problems"
        items={list.entries.map(itemOf)}
        empty="This list has no problems to show."
        revision={editing && list.revision}
      />
      {list.closed > 0 && <Closed {...data} />}
      {editing && <Picker list={list} choices={editing.choices} />}
      {editing && <DescriptionForm list={list} />}
      {editing && editing.targets.length > 0 && (
        <Publishing list={list} targets={editing.targets} />
      )}
      {!readOnly && !list.damage && (
        <Section title="Copy">
          <Form action={`${listPath(list)}/copy`}>
            <Field
              label="Name of your copy"
              name="name"
              value={list.project ? list.name : ''}
              button="Copy"
              maxlength={64}
              required
              verbatim
            />
          </Form>
        </Section>
      )}
    </>
  );
  return page(list.name, body, { island: 'lists' });
}
