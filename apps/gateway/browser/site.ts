/* What every page does. */
import { finish } from './dom.js';
import { forgetDrafts, hasUnsentDrafts } from './storage.js';

/** After this long, a form that brought no new page may be sent again. */
const PATIENCE_MS = 30_000;

let isSending = false;

document.addEventListener('submit', (event) => {
  const form = event.target as HTMLFormElement;
  const losesWork = 'forgetsDrafts' in form.dataset && hasUnsentDrafts();
  const question = losesWork
    ? 'Code that you have not run or submitted is erased from this browser. Sign out?'
    : form.dataset.confirm;
  if (isSending || (question && !confirm(question))) {
    event.preventDefault();
    return;
  }
  if ('forgetsDrafts' in form.dataset) forgetDrafts();
  isSending = true;
  event.submitter?.setAttribute('aria-busy', 'true');
  setTimeout(() => {
    isSending = false;
    event.submitter?.removeAttribute('aria-busy');
  }, PATIENCE_MS);
});

// A page that Back brings out of memory holds an old $ID, and perhaps a session that has ended.
addEventListener('pageshow', ({ persisted }) => {
  if (persisted) location.reload();
});

finish(document);

// Keeps the current tab in sight. scrollIntoView would move the page too.
for (const tabs of document.querySelectorAll('.epm-tabs')) {
  new ResizeObserver(() => {
    const current = tabs.querySelector('[aria-current]')?.getBoundingClientRect();
    if (current) tabs.scrollLeft += current.left - (innerWidth - current.width) / 2;
  }).observe(tabs);
}

// A scoreboard asks more of the stream, and so starts it itself.
if (document.getElementById('contest-bar') && !document.getElementById('board'))
  void import('./contest-bar.js').then(({ followContest }) => followContest());
