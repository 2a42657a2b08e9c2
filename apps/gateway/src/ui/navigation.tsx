import type { JSX } from 'preact';
import { Icon } from './icon.js';

export function Back({ href, label }: { href: string; label: string }): JSX.Element {
  return (
    <a class="epm-back" href={href}>
      <Icon name="arrow-left" />
      {label}
    </a>
  );
}

export type Tab = readonly [label: string, href: string];

interface TabsProps {
  label: string;
  tabs: readonly Tab[];
  /** The address of the tab that is shown. */
  current: string;
}

export function Tabs({ label, tabs, current }: TabsProps): JSX.Element {
  // A lone tab that is shown already leads nowhere, so only its gap is kept.
  if (tabs.length <= 1 && tabs.every(([, href]) => href === current)) return <div class="mb-4" />;
  return (
    <nav class="epm-tabs" aria-label={label}>
      {tabs.map(([text, href]) => (
        <a href={href} aria-current={href === current ? 'page' : undefined}>
          {text}
        </a>
      ))}
    </nav>
  );
}
