/* The browser may forbid local storage, or have none left. The pages then merely forget. */

const PREFIX = 'epm:';
const DRAFT = 'draft:';

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(PREFIX + key);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): boolean {
  try {
    localStorage.setItem(PREFIX + key, value);
    return true;
  } catch {
    return false;
  }
}

export const draftKeyOf = (name: string): string => DRAFT + name;

/** The next person at a shared computer must not find them. */
export function forgetDrafts(): void {
  try {
    const drafts = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + DRAFT));
    for (const key of drafts) localStorage.removeItem(key);
  } catch {
    // Then none were kept.
  }
}
