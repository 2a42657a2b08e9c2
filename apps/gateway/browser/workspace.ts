import type {
  EditorText,
  ResultEvent,
  Started,
  WorkspaceConfig,
} from '../src/pages/problem/contract.js';
import { announce, element, replaceContent } from './dom.js';
import { openingText, saveDraft } from './draft.js';
import { Editor } from './editor.js';
import { base64Of } from './file-drop.js';
import { Requests } from './requests.js';
import { ResultWatcher } from './result-watcher.js';

export type Action = 'samples' | 'input' | 'submit';

/** One byte past the limit is enough for the gateway to refuse a file in its own words. */
const MOST_BYTES_SENT = 2 ** 20 + 1;

/** The editor, its requests and their results. */
export class Workspace {
  readonly editor: Editor;
  private readonly requests: Requests;
  private readonly watcher = new ResultWatcher((event) => this.show(event));
  private readonly language = element('language', HTMLSelectElement);
  private readonly result = element('result', HTMLElement);
  /** What is being judged, so that a second click on the same button starts nothing more. */
  private pending = '';
  private shouldReveal = false;

  constructor(private readonly config: WorkspaceConfig) {
    const initial = openingText(config);
    this.requests = new Requests(config);
    this.language.value = initial.language;
    this.editor = new Editor({
      ...config,
      parent: element('editor', HTMLElement),
      initial,
      onChange: () => this.save(),
      shortcuts: {
        'Mod-Enter': () => document.querySelector<HTMLElement>('[data-action=samples]')?.click(),
      },
    });
    if (config.watching) this.watch(config.watching);
  }

  load(content: EditorText): void {
    this.language.value = content.language;
    this.editor.content = content;
    this.save();
  }

  /** Keeps what was written, but swaps a skeleton that was not touched. */
  changeLanguage(): void {
    const { starters } = this.config;
    const { language, text } = this.editor.content;
    const chosen = this.language.value;
    const isUntouched = text.trim() === '' || text === starters[language];
    this.load({ language: chosen, text: isUntouched ? (starters[chosen] ?? '') : text });
  }

  open(file: File): void {
    this.requests.attempt(async (tab) => {
      const base64 = await base64Of(file.slice(0, MOST_BYTES_SENT));
      this.load(await tab.post<EditorText>('open-file', { name: file.name, base64 }));
      announce(`${file.name} is in the editor.`);
    });
  }

  start(action: Action): void {
    this.requests.attempt(async (tab) => {
      const input =
        action === 'input' ? { input: element('input', HTMLTextAreaElement).value } : undefined;
      const fields = { ...this.editor.content, ...input };
      const request = JSON.stringify([action, fields]);
      if (request === this.pending) return;
      const { id } = await tab.post<Started>(action === 'submit' ? 'submit' : 'run', fields);
      this.pending = request;
      this.shouldReveal = true;
      history.replaceState(null, '', `?attempt=${id}`);
      this.watch(id);
    });
  }

  private watch(id: string): void {
    this.watcher.watch(`${this.config.path}/attempts/${id}/events`);
  }

  private show({ html, headline, done, historyHtml }: ResultEvent): void {
    replaceContent(this.result, html);
    if (historyHtml) replaceContent(element('history', HTMLElement), historyHtml);
    announce(headline);
    // Not while they type: the result must not pull the editor away.
    if (this.shouldReveal) this.result.scrollIntoView({ block: 'nearest' });
    if (done) [this.pending, this.shouldReveal] = ['', false];
  }

  private save(): void {
    this.shouldReveal = false;
    if (this.config.readOnly || saveDraft(this.config, this.editor.content)) return;
    element('editor-hint', HTMLElement).textContent =
      'This browser keeps no draft: run your code before you leave.';
  }
}
