import { recall, remember } from './storage.js';

const root = document.documentElement;
const system = matchMedia('(prefers-color-scheme: dark)');

function follow(): void {
  root.dataset.bsTheme = recall('theme') ?? (system.matches ? 'dark' : 'light');
}

follow();
system.addEventListener('change', follow);
document.addEventListener('click', ({ target }) => {
  if (!(target as Element).closest('[data-theme-switch]')) return;
  root.dataset.bsTheme = root.dataset.bsTheme === 'dark' ? 'light' : 'dark';
  remember('theme', root.dataset.bsTheme);
});
