import { createContext } from 'preact';
import type { Visit } from '#libs/accounts';
import type { Notice } from './reply.js';

/** What every part of a page may ask about the request. */
export interface PageState {
  path: string;
  visit?: Visit;
  /** The tab's $ID. */
  sequenceId?: string;
  notice?: Notice;
  styleNonce: string;
}

export const PageContext = createContext<PageState>({ path: '/', styleNonce: '' });
