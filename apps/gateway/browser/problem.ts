/* Joins the problem page's controls to its workspace. */
import type { WorkspaceConfig } from '../src/pages/problem/contract.js';
import { element } from './dom.js';
import { onFileChosen } from './file-drop.js';
import { type Action, Workspace } from './workspace.js';

const card = element('workspace', HTMLElement);
const config = JSON.parse(card.dataset.config ?? '') as WorkspaceConfig;
const workspace = new Workspace(config);

function restoreJudgedCode(): void {
  const { dataset, textContent } = element('judged-code', HTMLElement);
  workspace.load({ language: dataset.language ?? '', text: textContent });
  workspace.editor.goTo(1, 1);
}

function toggleOwnInput(button: HTMLElement): void {
  const panel = element('own-input', HTMLElement);
  panel.hidden = !panel.hidden;
  button.ariaExpanded = String(!panel.hidden);
  if (!panel.hidden) element('input', HTMLTextAreaElement).focus();
}

// One listener, since results come and go.
document.addEventListener('click', (event) => {
  const control = (event.target as Element).closest<HTMLElement>('a, button');
  if (!control) return;
  const { action, line, column } = control.dataset;
  if (action) workspace.start(action as Action);
  else if ('restore' in control.dataset) restoreJudgedCode();
  else if (control.id === 'own-input-switch') toggleOwnInput(control);
  else if (line) {
    event.preventDefault();
    workspace.editor.goTo(Number(line), Number(column ?? 1));
  }
});

if (!config.readOnly) {
  onFileChosen(card, ([file]) => file && workspace.open(file));
  element('language', HTMLSelectElement).addEventListener('change', () =>
    workspace.changeLanguage(),
  );
}

const pdf = document.querySelector<HTMLElement>('[data-pdf]');
if (pdf) void import('./pdf.js').then(({ showPdf }) => showPdf(pdf));

// One at a time, since each starts a worker.
for (const image of document.querySelectorAll<HTMLImageElement>('img[data-pdf-figure]'))
  await (await import('./pdf.js')).showPdfFigure(image);
