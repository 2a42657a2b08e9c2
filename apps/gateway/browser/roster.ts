import { element } from './dom.js';
import { onFileChosen } from './file-drop.js';

const MAX_BYTES = 32 * 2 ** 20;
/** A form holds 256 kB, its other fields included. */
const MAX_FORM_BYTES = 200_000;

function say(text: string, isFault = false): void {
  const status = element('status', HTMLElement);
  status.textContent = text;
  status.className = `epm-roster-status${isFault ? ' epm-callout epm-danger' : ''}`;
}

function startImport(zone: HTMLElement): void {
  const form = element('paste', HTMLFormElement);
  const text = element('text', HTMLTextAreaElement);
  const field = (name: string): HTMLInputElement[] => [
    ...document.querySelectorAll<HTMLInputElement>(`input[name="${name}"]`),
  ];
  let isSending = false;

  async function send(list: Blob, name?: string): Promise<void> {
    const what = name ?? 'The list';
    if (list.size > MAX_BYTES) {
      say(`${what} is larger than 32 MiB.`, true);
      return;
    }
    if (isSending) return;
    const query = new URLSearchParams({
      ...(name && { name }),
      at: String(Date.now()),
      $AS: field('$AS')[0]?.value ?? '',
      $CONTINUE: zone.dataset.formKey ?? '',
    });
    isSending = true;
    say(`Reading ${name ?? 'the list'}…`);
    const response = await fetch(`${zone.dataset.action}?${query.toString()}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/octet-stream', Accept: 'application/json' },
      body: list,
    }).catch(() => null);
    const answer = (await response?.json().catch(() => null)) as
      { next?: string; detail?: string } | null | undefined;
    if (answer?.next) {
      location.assign(answer.next);
      return;
    }
    isSending = false;
    // The page's plain forms are in the same sequence.
    for (const id of field('$ID')) id.value = response?.headers.get('X-EPM-ID') ?? id.value;
    document.querySelector('section[aria-label="Preview"]')?.remove();
    say(answer?.detail ?? `${what} could not be sent. Check your connection and try again.`, true);
  }

  onFileChosen(zone, ([file, another]) => {
    if (another) say('Drop one list at a time.', true);
    else if (file) void send(file, file.name);
  });
  form.addEventListener('submit', (event) => {
    const encoded = new URLSearchParams({ text: text.value.replaceAll('\n', '\r\n') });
    if (encoded.toString().length <= MAX_FORM_BYTES) return;
    event.preventDefault();
    event.stopPropagation();
    void send(new Blob([text.value]));
  });
}

/** A site without HTTPS has no clipboard, and there the link is only selected. */
async function copyLink(button: HTMLElement): Promise<void> {
  const link = element('join-link', HTMLElement);
  try {
    await navigator.clipboard.writeText(link.textContent);
    button.textContent = 'Copied';
  } catch {
    getSelection()?.selectAllChildren(link);
    button.textContent = 'Selected: copy it now';
  }
}

const zone = document.getElementById('zone');
if (zone) startImport(zone);
const copy = document.getElementById('copy-link');
copy?.addEventListener('click', () => void copyLink(copy));
