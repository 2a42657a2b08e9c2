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

export function onChangeElsewhere(key: string, listener: () => void): void {
  addEventListener('storage', (event) => {
    if (event.key === PREFIX + key) listener();
  });
}

function draftKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + DRAFT));
  } catch {
    return [];
  }
}

export function hasUnsentDrafts(): boolean {
  return draftKeys().some((key) => localStorage.getItem(key)?.includes('"isUnsent":true'));
}

/** The next person at a shared computer must not find them. */
export function forgetDrafts(): void {
  for (const key of draftKeys()) localStorage.removeItem(key);
}
