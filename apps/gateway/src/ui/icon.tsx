import type { JSX } from 'preact';
import { assetUrl } from './assets.js';

/** Of the Tabler icons. The bundler makes a sprite of these. */
export const ICONS = [
  ...[
    'alert-triangle',
    'arrow-left',
    'check',
    'circle',
    'circle-check',
    'circle-x',
    'clock',
    'contrast',
  ],
  ...[
    'cpu',
    'download',
    'eye',
    'folder',
    'keyboard',
    'list-check',
    'lock',
    'logout',
    'mail',
    'player-play',
  ],
  ...[
    'progress',
    'send',
    'shield-check',
    'upload',
    'user',
    'users',
    'x',
    'browser',
    'map-question',
  ],
] as const;
export type IconName = (typeof ICONS)[number];

export function Icon({ name, class: extra = '' }: { name: IconName; class?: string }): JSX.Element {
  return (
    <svg class={`icon ${extra}`} viewBox="0 0 24 24" aria-hidden="true">
      <use href={`${assetUrl('icons.svg')}#${name}`} />
    </svg>
  );
}
