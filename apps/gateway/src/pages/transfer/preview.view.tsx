import type { ComponentChildren, JSX } from 'preact';
import { counted } from '#libs/text';
import type { FileChange } from '#libs/workspace';
import { Row, Section } from '../../ui/parts.js';
import type { Item } from './selection.js';

const VERBS = { add: 'Add', change: 'Change', remove: 'Remove' };
const CHANGES_UNFOLDED = 15;

export function Changes({ changes }: { changes: FileChange[] }): JSX.Element | null {
  if (changes.length === 0) return null;
  return (
    <details open={changes.length <= CHANGES_UNFOLDED}>
      <summary>{counted(changes.length, 'file')}</summary>
      <ul class="epm-changes">
        {changes.map(({ kind, name }) => (
          <li>
            <span
              class={`epm-effect epm-${{ add: 'success', change: 'warning', remove: 'danger' }[kind]}`}
            >
              {VERBS[kind]}
            </span>{' '}
            {name}
          </li>
        ))}
      </ul>
    </details>
  );
}

interface PreviewProps<T> {
  items: Item<T>[];
  describe: (plan: T) => JSX.Element;
  /** The form that carries the plans out. */
  children: ComponentChildren;
}

export function Preview<T extends object>({
  items,
  describe,
  children,
}: PreviewProps<T>): JSX.Element {
  const rows = items.map((item) =>
    'cause' in item ? (
      <Row title={item.name} badge="Left out" about={item.cause} />
    ) : (
      <Row title={item.name} about={describe(item)} />
    ),
  );
  return (
    <Section
      title="What would happen"
      rows={rows}
      empty="No problem was chosen. Go back, and tick some."
    >
      {children}
    </Section>
  );
}
