/* The pages of lists and favourites. Each works without this, by its plain forms. */
import type { TabConfig } from '../src/pages/problem/contract.js';
import { Arranger } from './arranger.js';

function searchChoices(search: HTMLInputElement): void {
  search.hidden = false;
  // Enter would send the form, and add what is ticked so far.
  search.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') event.preventDefault();
  });
  search.addEventListener('input', () => {
    const words = search.value.toLowerCase().match(/\S+/g) ?? [];
    for (const group of document.querySelectorAll<HTMLDetailsElement>('.epm-choices')) {
      const choices = [...group.querySelectorAll<HTMLElement>('[data-choice]')];
      for (const choice of choices) {
        const text = choice.dataset.choice?.toLowerCase() ?? '';
        choice.hidden = !words.every((word) => text.includes(word));
      }
      group.hidden = choices.every(({ hidden }) => hidden);
      group.open ||= words.length > 0;
    }
  });
}

const search = document.getElementById('choice-search');
if (search instanceof HTMLInputElement) searchChoices(search);

const rows = document.getElementById('arranged');
if (rows?.dataset.config) new Arranger(rows, JSON.parse(rows.dataset.config) as TabConfig).start();
