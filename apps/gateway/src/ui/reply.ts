import type { ComponentChildren } from 'preact';
import type { Fields } from '../http/form.js';
import type { Island } from './assets.js';

export interface Notice {
  tone: 'success' | 'warning' | 'danger';
  text: string;
  /** Something to copy, such as a new token. */
  code?: string;
  /** A refused form, to be filled in again. */
  form?: { action: string; fields: Fields };
}

export interface PageReply {
  kind: 'page';
  title: string;
  body: ComponentChildren;
  /** A lone card, a column for reading, a wider one, the whole window, or that without the site's header. */
  width: 'card' | 'column' | 'wide' | 'full' | 'bare';
  status?: number;
  /** The browser code that this page needs besides the site's own. */
  island?: Island;
  /** For xterm.js, which writes style elements and takes no nonce. */
  allowsInlineStyle?: boolean;
}

export interface RedirectReply {
  kind: 'redirect';
  to: string;
  notice?: Notice;
}

export interface DataReply<T = unknown> {
  kind: 'data';
  value: T;
}

/** A POST never answers with a page, so that reloading one never sends a form again. */
export type ActionReply = RedirectReply | DataReply;
export type Reply = PageReply | ActionReply;

export function page(
  title: string,
  body: ComponentChildren,
  options: Partial<PageReply> = {},
): PageReply {
  return { kind: 'page', title, body, width: 'column', ...options };
}

export function redirect(to: string, notice?: Notice | string): RedirectReply {
  return {
    kind: 'redirect',
    to,
    notice: typeof notice === 'string' ? { tone: 'success', text: notice } : notice,
  };
}

export function data<T>(value: T): DataReply<T> {
  return { kind: 'data', value };
}
