import { element, replaceContent } from './dom.js';
import { onFileChosen } from './file-drop.js';
import { archiveOf } from './folder-archive.js';

const MAX_BYTES = 2 ** 30;

const uploader = element('uploader', HTMLElement);
const controls = element('controls', HTMLFieldSetElement);
const progress = element('progress', HTMLProgressElement);
const status = element('status', HTMLElement);
const report = element('report', HTMLElement);
const folder = element('folder', HTMLInputElement);

function say(text: string, isFault = false): void {
  status.textContent = text;
  status.className = isFault ? 'epm-import-status epm-callout epm-danger' : 'epm-import-status';
}

/** The report links to other pages, which take the tab's sequence, so each upload takes it back. */
function addressFor(file: File, form: HTMLFormElement): string {
  const query = new URLSearchParams({ name: file.name, at: String(Date.now()) });
  for (const [name, value] of new FormData(form))
    if (typeof value === 'string') query.set(name, value);
  query.set('$CONTINUE', uploader.dataset.formKey ?? '');
  return `${form.action}?${query.toString()}`;
}

/** With XMLHttpRequest, since fetch tells nothing of an upload's progress. */
function send(address: string, file: File): Promise<{ html?: string; detail?: string } | null> {
  const request = new XMLHttpRequest();
  request.open('POST', address);
  request.responseType = 'json';
  request.setRequestHeader('Content-Type', 'application/octet-stream');
  request.setRequestHeader('Accept', 'application/json');
  request.upload.addEventListener('progress', ({ loaded, total }) => {
    if (total > 0) progress.value = loaded / total;
  });
  request.upload.addEventListener('load', () => {
    progress.removeAttribute('value');
    say(`Unpacking and checking ${file.name}…`);
  });
  request.send(file);
  return new Promise((resolve) =>
    request.addEventListener('loadend', () => resolve(request.response as object | null)),
  );
}

async function upload([file, another]: File[]): Promise<void> {
  if (!file || !controls.form || controls.disabled) return;
  report.replaceChildren();
  if (another) {
    say('Drop one archive at a time, or choose the folder that has them.', true);
    return;
  }
  if (file.size > MAX_BYTES) {
    say(`${file.name} is larger than 1 GiB.`, true);
    return;
  }
  const address = addressFor(file, controls.form);
  [controls.disabled, progress.hidden, progress.value] = [true, false, 0];
  say(`Sending ${file.name}…`);
  const answer = await send(address, file);
  [controls.disabled, progress.hidden] = [false, true];
  if (answer?.html === undefined) {
    const advice = 'Check your connection and try again. For a folder, use "Choose a folder".';
    say(answer?.detail ?? `${file.name} could not be sent. ${advice}`, true);
    return;
  }
  say('');
  replaceContent(report, answer.html);
  report.focus();
}

onFileChosen(element('zone', HTMLElement), (files) => void upload(files));
folder.webkitdirectory = true;
element('choose-folder', HTMLElement).addEventListener('click', () => folder.click());
folder.addEventListener('change', () => {
  const files = [...(folder.files ?? [])];
  folder.value = '';
  if (files.length > 0) void upload([archiveOf(files)]);
});
