import { element } from './dom.js';

/** Hands over files that are chosen with the page's button, or dropped anywhere on the page. */
export function onFileChosen(target: HTMLElement, open: (files: File[]) => void): void {
  const chooser = element('file', HTMLInputElement);
  element('choose-file', HTMLElement).addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = '';
    if (files.length > 0) open(files);
  });

  const carriesFile = (event: DragEvent): boolean =>
    event.dataTransfer?.types.includes('Files') ?? false;
  document.addEventListener('dragover', (event) => {
    if (!carriesFile(event)) return;
    event.preventDefault();
    target.classList.add('epm-dropping');
  });
  document.addEventListener('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) target.classList.remove('epm-dropping');
  });
  document.addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    target.classList.remove('epm-dropping');
    if (files.length === 0) return;
    event.preventDefault();
    open(files);
  });
}

export async function base64Of(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
