/* Shows how far a rejudge has come, and opens its page again once there is more to see. */
import { replaceContent } from './dom.js';
import { ResultWatcher } from './result-watcher.js';

const progress = document.querySelector<HTMLElement>('#progress[data-events]');
if (progress) {
  new ResultWatcher(({ html, done }) => {
    if (done) location.reload();
    else replaceContent(progress, html);
  }).watch(progress.dataset.events ?? null);
}
