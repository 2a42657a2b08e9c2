import type {
  EditorText,
  ResultEvent,
  Started,
  WorkspaceConfig,
} from '../src/pages/problem/contract.js';
import { announce, element, replaceContent } from './dom.js';
import { Draft } from './draft.js';
import { Editor } from './editor.js';
import { base64Of } from './file-drop.js';
import { Requests } from './requests.js';
import { ResultWatcher } from './result-watcher.js';

export type Action = 'samples' | 'input' | 'submit';

/** One byte past the limit is enough for the gateway to refuse a file in its own words. */
const MOST_BYTES_SENT = 2 ** 20 + 1;
/** A quick verdict can come between the two clicks. */
const DOUBLE_CLICK_MS = 1500;

/** The editor, its requests and their results. */
export class Workspace {
  readonly editor: Editor;
  private readonly requests: Requests;
  private readonly draft: Draft;
  private readonly input = document.querySelector<HTMLTextAreaElement>('#input');
  private readonly watcher = new ResultWatcher(
    (event) => this.show(event),
    () =>
      this.requests.say('The result cannot be followed just now. Your code is stored.', [
        'Reload',
        () => location.reload(),
      ]),
  );
  private readonly language = element('language', HTMLSelectElement);
  private readonly result = element('result', HTMLElement);
  /** What is being judged, so that a second click on the same button starts nothing more. */
  private pending = '';
  private latest = { request: '', at: 0 };
  private shouldReveal = false;
  private isFollowing = false;

  constructor(private readonly config: WorkspaceConfig) {
    this.draft = new Draft(config);
    const initial = this.draft.openingText();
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

    if (this.input) this.input.value = this.draft.saved?.input ?? this.input.value;
    this.input?.addEventListener('input', () => this.save());
    const newer = this.draft.newerText();
    if (newer)
      this.requests.say('This is your draft. Newer code has been run elsewhere since.', [
        'Open the newer code',
        () => this.load(newer),
      ]);
    this.draft.follow((content) => {
      this.isFollowing = true;
      this.load(content);
      this.isFollowing = false;
    });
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
      const { content } = this.editor;
      const fields = { ...content, ...(action === 'input' && { input: this.input?.value ?? '' }) };
      const request = JSON.stringify([action, fields]);
      const isDoubleClick =
        request === this.latest.request && Date.now() - this.latest.at < DOUBLE_CLICK_MS;
      if (request === this.pending || isDoubleClick) return;
      const { id } = await tab.post<Started>(action === 'submit' ? 'submit' : 'run', fields);
      [this.pending, this.latest] = [request, { request, at: Date.now() }];
      this.draft.noteSent(id, content);
      this.save();
      // The result before must not pass for this one.
      this.result.replaceChildren();
      this.shouldReveal = true;
      history.replaceState(null, '', `?attempt=${id}`);
      this.watch(id);
    });
  }

  private watch(id: string): void {
    this.watcher.watch(`${this.config.path}/attempts/${id}/events`);
  }

  private show({ html, headline, done, historyHtml, assignmentHtml }: ResultEvent): void {
    replaceContent(this.result, html);
    if (historyHtml) replaceContent(element('history', HTMLElement), historyHtml);
    if (assignmentHtml) replaceContent(element('assignment', HTMLElement), assignmentHtml);
    announce(headline);
    // Not while they type: the result must not pull the editor away.
    if (this.shouldReveal) this.result.scrollIntoView({ block: 'nearest' });
    if (done) [this.pending, this.shouldReveal] = ['', false];
  }

  private save(): void {
    this.shouldReveal = false;
    if (
      this.config.readOnly ||
      this.isFollowing ||
      this.draft.save(this.editor.content, this.input?.value)
    )
      return;
    element('editor-hint', HTMLElement).textContent =
      'This browser keeps no draft: run your code before you leave.';
  }
}
