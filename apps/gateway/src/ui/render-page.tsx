import type { Response } from 'express';
import { render } from 'preact-render-to-string';
import type { SiteRequest } from '../http/route-kinds.js';
import { allowInlineStyle, styleNonceOf } from '../http/security-headers.js';
import { Layout } from './layout.js';
import { PageContext, type PageState } from './page-state.js';
import type { PageReply } from './reply.js';

/** Sets a page's status and headers, and returns its text. */
export function renderPage(
  request: SiteRequest,
  response: Response,
  reply: PageReply,
  more: Pick<PageState, 'sequenceId' | 'notice'> = {},
): string {
  response
    .status(reply.status ?? 200)
    .type('html')
    .set('Cache-Control', 'no-store');
  if (reply.allowsInlineStyle) allowInlineStyle(response);
  const state = {
    path: request.path,
    visit: request.visit,
    styleNonce: styleNonceOf(response),
    ...more,
  };
  const document = (
    <PageContext.Provider value={state}>
      <Layout {...reply} />
    </PageContext.Provider>
  );
  return `<!doctype html>${render(document)}`;
}
