import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { identityOf } from '../../session/client.js';
import { Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import type { TabConfig } from '../problem/contract.js';
import { anchorOf } from './arrangement.js';

export interface Item {
  /** PROBLEM, LIST, or either with @PROJECT. */
  id: string;
  title: string;
  href: string | null;
  about: ComponentChildren;
}

function ItemText({ title, href, about }: Item): JSX.Element {
  return (
    <div class="epm-row-text">
      <span class="fw-medium">{href ? <a href={href}>{title}</a> : title}</span>
      <div class="text-secondary">{about}</div>
    </div>
  );
}

function Controls({ item: { id, title }, path }: { item: Item; path: string }): JSX.Element {
  const classes = 'btn btn-icon btn-ghost-secondary';
  return (
    <div class="epm-controls">
      {(['up', 'down'] as const).map((way) => (
        <button
          class={classes}
          name={way}
          value={id}
          aria-label={`Move ${title} ${way}`}
          title={`Move ${way}`}
        >
          <Icon name={`arrow-${way}`} />
        </button>
      ))}
      <button
        class={classes}
        name="entry"
        value={id}
        formaction={`${path}/remove`}
        aria-label={`Remove ${title}`}
        title="Remove"
      >
        <Icon name="x" />
      </button>
    </div>
  );
}

interface ArrangerProps {
  title: string;
  items: Item[];
  empty: string;
  /** Null for a reader who may change nothing. */
  revision: string | null;
}

/** A card of ordered rows. Its buttons post to the page; browser/lists.ts adds dragging and keys. */
export function Arranger({ title, items, empty, revision }: ArrangerProps): JSX.Element {
  const { path: address, visit, sequenceId = '', styleNonce } = useContext(PageContext);
  const path = address.replace(/\/$/, '');
  const isEditable = visit && revision !== null && items.length > 0;
  const config: TabConfig | undefined = isEditable
    ? { path, sequenceId, styleNonce, formKey: visit.formKey, identity: identityOf(visit) }
    : undefined;
  const rows = (
    <ol class="epm-rows epm-arranged" id="arranged" data-config={config && JSON.stringify(config)}>
      {items.map((item) => (
        <li id={anchorOf(item.id)} data-id={item.id} data-title={item.title}>
          {isEditable && (
            <button
              type="button"
              class="btn btn-icon btn-ghost-secondary epm-grip"
              aria-label={`Reorder ${item.title}`}
              aria-describedby="arranging-hint"
              hidden
            >
              <Icon name="grip-vertical" />
            </button>
          )}
          <ItemText {...item} />
          {isEditable && <Controls item={item} path={path} />}
        </li>
      ))}
    </ol>
  );
  return (
    <section class="card mb-4" aria-label={title}>
      <div class="card-header d-block">
        <h2 class="card-title">{title}</h2>
        {isEditable && (
          <p class="text-secondary mb-0 mt-1" id="arranging-hint" hidden>
            Drag a row by its handle, or focus the handle and press the arrow keys, Home or End.
            Each move is saved at once.
          </p>
        )}
      </div>
      <div id="workspace-alert" class="epm-arranging-alert" role="alert" />
      {isEditable ? (
        <Form action={`${path}/arrange`} values={{ revision }}>
          {rows}
        </Form>
      ) : items.length > 0 ? (
        rows
      ) : (
        <p class="card-body text-secondary mb-0">{empty}</p>
      )}
      <div id="announcer" class="visually-hidden" aria-live="polite" />
    </section>
  );
}
