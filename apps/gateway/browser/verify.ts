/* Keeps the Verify page's report fresh while solutions are being judged. */
import { announce, replaceContent } from './dom.js';
import { ResultWatcher } from './result-watcher.js';

const report = document.querySelector<HTMLElement>('#report[data-events]');
if (report) {
  new ResultWatcher(({ html, headline, done }) => {
    // Someone at a keyboard keeps their place among the links.
    const focused = report.querySelector<HTMLAnchorElement>('a:focus')?.href;
    replaceContent(report, html);
    [...report.querySelectorAll('a')].find(({ href }) => href === focused)?.focus();
    announce(headline);
    if (done) document.getElementById('verify')?.removeAttribute('disabled');
  }).watch(report.dataset.events ?? null);
}
