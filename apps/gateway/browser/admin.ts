/* Keeps the Queue page fresh. */
import { announce, element, finish } from './dom.js';
import { morphChildren } from './morph.js';
import { ResultWatcher } from './result-watcher.js';

/** An event comes every two seconds. */
const SILENCE_MS = 10_000;

function follow(dashboard: HTMLElement): void {
  const stale = element('stale', HTMLElement);
  let watchdog: number | undefined;
  const expectEvent = (): void => {
    clearTimeout(watchdog);
    if (!document.hidden) watchdog = setTimeout(() => (stale.hidden = false), SILENCE_MS);
  };
  document.addEventListener('visibilitychange', expectEvent);
  expectEvent();

  new ResultWatcher(({ html, headline, done }) => {
    // The viewer is an administrator no longer.
    if (done) {
      location.reload();
      return;
    }
    const template = document.createElement('template');
    template.innerHTML = html;
    finish(template.content);
    morphChildren(dashboard, template.content);
    announce(headline);
    stale.hidden = true;
    expectEvent();
  }).watch(dashboard.dataset.events ?? null);

  // The buttons share one form, so each carries its own question.
  dashboard.addEventListener('click', (event) => {
    const question = (event.target as Element).closest('button')?.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
  });
}

const dashboard = document.getElementById('dashboard');
if (dashboard) follow(dashboard);
