import { element } from '../dom.js';

/** A presenter's clicker sends one of the last two. */
const KEYS = [' ', 'ArrowRight', 'PageDown'];

async function step(form: HTMLFormElement): Promise<string> {
  const body = new URLSearchParams([...new FormData(form)] as [string, string][]);
  const headers = { Accept: 'application/json' };
  const response = await fetch(form.action, { method: 'POST', body, headers, redirect: 'manual' });
  if (response.type === 'opaqueredirect') return '';
  return ((await response.json()) as { detail: string }).detail;
}

/** Takes the steps of a reveal without leaving the page, in the order in which they were asked for. */
export function runReveal(controls: HTMLElement): void {
  let steps = Promise.resolve();
  const next = (): void => {
    steps = steps.then(async () => {
      const form = controls.querySelector('form');
      if (!form) return;
      const cause = await step(form).catch(() => 'The site does not answer. Try again.');
      element('reveal-alert', HTMLElement).textContent = cause;
    });
  };

  controls.addEventListener('click', (event) => {
    const button = (event.target as Element).closest('button');
    const question = button?.dataset.confirm;
    if (!button || (question && confirm(question))) return;
    event.preventDefault();
    if (!question) next();
  });
  document.addEventListener('keydown', (event) => {
    const { key, repeat, altKey, ctrlKey, metaKey, shiftKey } = event;
    const isTaken = key === ' ' && (event.target as Element).closest('button, input');
    if (!KEYS.includes(key) || isTaken || altKey || ctrlKey || metaKey || shiftKey) return;
    if (!controls.querySelector('form')) return;
    event.preventDefault();
    if (!repeat) next();
  });
}
