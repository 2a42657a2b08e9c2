import type { EditorText, WorkspaceConfig } from '../src/pages/problem/contract.js';
import { draftKeyOf, recall, remember } from './storage.js';

const FIRST_LANGUAGE = 'python';

function savedDraft({ draftKey, starters }: WorkspaceConfig): EditorText | null {
  try {
    const saved = JSON.parse(recall(draftKeyOf(draftKey)) ?? 'null') as EditorText | null;
    return saved && typeof saved.text === 'string' && saved.language in starters ? saved : null;
  } catch {
    return null;
  }
}

/** This browser's draft, else the account's last run or submission, else a skeleton. */
export function openingText(config: WorkspaceConfig): EditorText {
  const known = (config.readOnly ? null : savedDraft(config)) ?? config.last;
  if (known) return { language: known.language, text: known.text };
  const preferred = recall('language') ?? '';
  const language = preferred in config.starters ? preferred : FIRST_LANGUAGE;
  return { language, text: config.starters[language] ?? '' };
}

/** False where the browser will not keep it. */
export function saveDraft(config: WorkspaceConfig, content: EditorText): boolean {
  remember('language', content.language);
  return remember(draftKeyOf(config.draftKey), JSON.stringify(content));
}
