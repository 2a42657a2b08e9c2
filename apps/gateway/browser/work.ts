/* Starts whichever parts a page of a problem directory has. */
import type { TabConfig } from '../src/pages/problem/contract.js';
import { announce, replaceContent } from './dom.js';
import { Requests } from './requests.js';
import { ResultWatcher } from './result-watcher.js';
import { Uploads } from './uploads.js';

const config = JSON.parse(document.getElementById('work')?.dataset.config ?? '{}') as TabConfig;

if (document.getElementById('uploads')) new Uploads(new Requests(config));

const editor = document.getElementById('editor');
if (editor)
  void import('./file-editor.js').then(({ editFile }) =>
    editFile(editor, new Requests(config), config.styleNonce),
  );

const terminalForm = document.querySelector<HTMLFormElement>('#terminal-form');
if (terminalForm) {
  // Start does nothing until its code has come.
  terminalForm.inert = true;
  void import('./terminal.js').then(({ offerTerminal }) => {
    offerTerminal(terminalForm, new Requests(config));
    terminalForm.inert = false;
  });
}

const pdf = document.querySelector<HTMLElement>('[data-pdf]');
if (pdf) void import('./pdf.js').then(({ showPdf }) => showPdf(pdf));

const progress = document.querySelector<HTMLElement>('[data-events]');
if (progress) {
  new ResultWatcher(({ html, headline, done }) => {
    // The finished page has forms, which need a $ID.
    if (done) {
      location.reload();
      return;
    }
    replaceContent(progress, html);
    announce(headline);
  }).watch(progress.dataset.events ?? null);
}

document
  .querySelector<HTMLAnchorElement>('[data-view-window]')
  ?.addEventListener('click', function (event) {
    if (open(this.href, this.target, 'popup,width=860,height=760')) event.preventDefault();
  });
