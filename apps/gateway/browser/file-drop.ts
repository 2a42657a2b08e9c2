/** Hands over a file that is dropped anywhere on the page, where it would otherwise replace the page. */
export function onFileDrop(target: HTMLElement, open: (file: File) => void): void {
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
    const file = event.dataTransfer?.files[0];
    target.classList.remove('epm-dropping');
    if (!file) return;
    event.preventDefault();
    open(file);
  });
}

export async function base64Of(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
