import type { EditorText, WorkspaceConfig } from '../src/pages/problem/contract.js';
import { draftKeyOf, onChangeElsewhere, recall, remember } from './storage.js';

export interface SavedDraft extends EditorText {
  input?: string;
  /** The newest run or submission that its writer knew of. */
  after?: string;
  /** Whether the site has no copy of this text. */
  isUnsent: boolean;
}

const FIRST_LANGUAGE = 'python';

/** The browser's copy of what is in the editor. */
export class Draft {
  private readonly key: string;
  private last: WorkspaceConfig['last'];

  constructor(private readonly config: WorkspaceConfig) {
    this.key = draftKeyOf(config.draftKey);
    this.last = config.last;
  }

  get saved(): SavedDraft | null {
    try {
      const saved = JSON.parse(recall(this.key) ?? 'null') as SavedDraft | null;
      return saved && !this.config.readOnly && saved.language in this.config.starters
        ? saved
        : null;
    } catch {
      return null;
    }
  }

  /** Work that exists only here, else the account's last run or submission, else a skeleton. */
  openingText(): EditorText {
    const { saved, last, config } = this;
    const isOutdated = saved && !saved.isUnsent && saved.after !== last?.id;
    const known = (isOutdated ? last : saved) ?? last;
    if (known) return { language: known.language, text: known.text };
    const preferred = recall('language') ?? '';
    const language = preferred in config.starters ? preferred : FIRST_LANGUAGE;
    return { language, text: config.starters[language] ?? '' };
  }

  /** What was run from another browser, or by another member, since this draft was written. */
  newerText(): EditorText | null {
    const { saved, last } = this;
    return saved?.isUnsent && last && saved.after !== last.id && saved.text !== last.text
      ? last
      : null;
  }

  noteSent(id: string, content: EditorText): void {
    this.last = { ...content, id };
  }

  /** False where the browser will not keep it. */
  save(content: EditorText, input?: string): boolean {
    const { text, language } = content;
    const isUnsent = ![this.last?.text, this.config.starters[language], ''].includes(text);
    remember('language', language);
    return remember(
      this.key,
      JSON.stringify({
        language,
        text,
        input,
        isUnsent,
        after: this.last?.id,
      } satisfies SavedDraft),
    );
  }

  /** Two tabs share one draft, so neither may be left holding an older text. */
  follow(show: (content: EditorText) => void): void {
    onChangeElsewhere(this.key, () => {
      const { saved } = this;
      if (saved) show(saved);
    });
  }
}
