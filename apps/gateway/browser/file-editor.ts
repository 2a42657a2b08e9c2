import type { FileConfig } from '../src/pages/work/contract.js';
import { announce, element, replaceContent } from './dom.js';
import { Editor } from './editor.js';
import type { Requests } from './requests.js';

const PREVIEW_DELAY_MS = 300;

/** Edits one file of a problem directory, with a live preview where the page has a place for one. */
export function editFile(parent: HTMLElement, requests: Requests, styleNonce: string): void {
  const initial = JSON.parse(parent.dataset.file ?? '') as FileConfig;
  const preview = document.getElementById('preview');
  let saved = initial.text;
  let previewTimer: number | undefined;

  const isUnsaved = (): boolean => editor.content.text !== saved;
  const showState = (): void => void (element('unsaved', HTMLElement).hidden = !isUnsaved());

  function showPreview(): void {
    if (!preview) return;
    requests.inTurn(async (tab) => {
      replaceContent(
        preview,
        (await tab.post<{ html: string }>('preview', { text: editor.content.text })).html,
      );
    });
  }

  function save(then?: () => void): void {
    requests.attempt(async (tab) => {
      const { text } = editor.content;
      const { isNew } = await tab.post<{ isNew: boolean }>('save', { text });
      saved = text;
      showState();
      announce('Saved.');
      if (then) then();
      // A new file has more to offer than its page could show before.
      else if (isNew && !isUnsaved()) location.reload();
    });
  }

  const editor = new Editor({
    parent,
    initial,
    readOnly: initial.readOnly,
    styleNonce,
    shortcuts: { 'Mod-s': () => save() },
    onChange() {
      showState();
      clearTimeout(previewTimer);
      previewTimer = setTimeout(showPreview, PREVIEW_DELAY_MS);
    },
  });

  document.querySelector('[data-action=save]')?.addEventListener('click', () => save());
  addEventListener('beforeunload', (event) => {
    if (isUnsaved()) event.preventDefault();
  });
  // What is made must be made of what is on the screen.
  for (const form of document.querySelectorAll<HTMLFormElement>('form[action$="/make"]')) {
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      event.stopPropagation();
      clearTimeout(previewTimer);
      if (isUnsaved()) save(() => form.submit());
      else
        requests.inTurn(
          () => Promise.resolve(),
          () => form.submit(),
        );
    });
  }

  const line = /^#L(\d+)$/.exec(location.hash)?.[1];
  if (line) editor.goTo(Number(line), 1);
  showPreview();
}
