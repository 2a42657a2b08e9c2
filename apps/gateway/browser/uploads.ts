import type { NameOffer } from '../src/pages/work/contract.js';
import { element } from './dom.js';
import { onFileChosen } from './file-drop.js';
import type { Requests } from './requests.js';
import { Failure, type Tab } from './tab.js';

interface Pending extends NameOffer {
  file: File;
}

const create = <K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
): HTMLElementTagNameMap[K] => Object.assign(document.createElement(tag), properties);

/** Uploads files at once, or first asks where a name must change or a file would be replaced. */
export class Uploads {
  private readonly form = element('uploads', HTMLFormElement);
  private pending: Pending[] = [];
  private refusals: string[] = [];
  /** Of the files sent from this page, by their names as they came. */
  private readonly renamed = new Map<string, string>();

  constructor(requests: Requests) {
    onFileChosen(element('work', HTMLElement), (files) =>
      requests.attempt((tab) => this.consider(tab, files)),
    );
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      event.stopPropagation();
      requests.attempt((tab) => this.confirm(tab));
    });
  }

  private offerFor(tab: Tab, file: File, name: string): Promise<NameOffer> {
    return tab.post<NameOffer>('check-name', { name, bytes: String(file.size) });
  }

  private async consider(tab: Tab, files: File[]): Promise<void> {
    [this.pending, this.refusals] = [[], []];
    for (const file of files) {
      try {
        this.pending.push({ file, ...(await this.offerFor(tab, file, file.name)) });
      } catch (error) {
        // One unfit file does not hold up the others.
        if (!(error instanceof Failure) || error.reason || files.length === 1) throw error;
        this.refusals.push(error.message);
      }
    }
    const isPlain = this.pending.every(
      ({ file, name, replaces }) => !replaces && name === file.name,
    );
    if (isPlain && this.refusals.length === 0) await this.send(tab);
    else this.ask();
  }

  /** A name that was edited is checked again, and shown again if it must change or replaces a file. */
  private async confirm(tab: Tab): Promise<void> {
    const typed = [...this.form.querySelectorAll('input')].map(({ value }) => value.trim());
    let isSettled = true;
    for (const [index, entry] of this.pending.entries()) {
      const name = typed[index] ?? '';
      if (name === entry.name) continue;
      Object.assign(entry, await this.offerFor(tab, entry.file, name));
      isSettled &&= entry.name === name && !entry.replaces;
    }
    if (isSettled) await this.send(tab);
    else this.ask();
  }

  private ask(): void {
    const fields = this.pending.map(({ file, name, replaces }) => {
      const label = create('label', {
        className: 'form-label mb-3',
        textContent: `Save ${file.name} as`,
      });
      const hint = [
        name !== file.name && "A file's name must end with the problem's.",
        replaces && 'This replaces your file of that name.',
      ];
      label.append(
        create('input', { className: 'form-control my-1', value: name, required: true }),
        create('span', { className: 'form-hint', textContent: hint.filter(Boolean).join(' ') }),
      );
      return label;
    });
    const upload = create('button', { className: 'btn btn-primary me-2', textContent: 'Upload' });
    upload.dataset.action = 'upload';
    const cancel = create('button', {
      className: 'btn',
      type: 'button',
      textContent: 'Cancel',
      onclick: () => (this.form.hidden = true),
    });
    const leftOut = this.refusals.map((text) =>
      create('p', { className: 'text-secondary', textContent: `Left out: ${text}` }),
    );
    this.form.replaceChildren(...leftOut, ...fields, upload, cancel);
    this.form.hidden = false;
    upload.focus();
  }

  /** A .run file follows its tests to their new names. */
  private async contentOf({ file, name }: Pending): Promise<Blob> {
    if (!name.endsWith('.run') || this.renamed.size === 0) return file;
    const text = await file.text();
    const followed = text.replace(
      /^[ \t]*(\S.*?\.in)\b/gim,
      (line, test: string) => this.renamed.get(test) ?? line,
    );
    return followed === text ? file : new Blob([followed]);
  }

  private async send(tab: Tab): Promise<void> {
    const names = this.pending.map(({ name }) => name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice)
      throw new Failure(`Two of these files would be called ${twice}. Give one another name.`);
    // A .run file is checked against the tests, so it goes after them.
    this.pending.sort((a, b) => Number(a.name.endsWith('.run')) - Number(b.name.endsWith('.run')));
    this.form.hidden = false;
    for (let next = this.pending[0]; next; next = this.pending[0]) {
      this.form.replaceChildren(`Uploading ${next.name}…`);
      try {
        await tab.upload('upload', { name: next.name }, await this.contentOf(next));
        if (next.name !== next.file.name) this.renamed.set(next.file.name, next.name);
      } catch (error) {
        this.ask();
        throw error;
      }
      this.pending.shift();
    }
    location.reload();
  }
}
