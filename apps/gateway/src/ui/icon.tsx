import type { JSX } from 'preact';
import { assetUrl } from './assets.js';

/** Of the Tabler icons. The bundler makes a sprite of these. */
export const ICONS = [
  ...['alert-triangle', 'arrow-down', 'arrow-left', 'arrow-up', 'browser', 'check'],
  ...['circle', 'circle-check', 'circle-x', 'clock', 'contrast', 'cpu', 'download', 'eye'],
  ...['folder', 'grip-vertical', 'help', 'history', 'keyboard', 'list', 'list-check', 'lock'],
  ...['logout', 'mail', 'map-question', 'player-play', 'progress', 'send', 'shield-check'],
  ...['star', 'upload', 'user', 'users', 'x'],
  ...['arrows-maximize', 'bell', 'calendar', 'message', 'pencil', 'plus', 'school'],
  ...['snowflake', 'trophy'],
] as const;

export type IconName = (typeof ICONS)[number];

export function Icon({ name, class: extra = '' }: { name: IconName; class?: string }): JSX.Element {
  return (
    <svg class={`icon ${extra}`} viewBox="0 0 24 24" aria-hidden="true">
      <use href={`${assetUrl('icons.svg')}#${name}`} />
    </svg>
  );
}
