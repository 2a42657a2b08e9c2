import type { ServerResponse } from 'node:http';
import type { RequestHandler, Response } from 'express';
import helmet from 'helmet';
import { randomId } from '#libs/names';

/** Lets the editor, and nothing else, add a style element. */
export function styleNonceOf(response: ServerResponse): string {
  const { locals } = response as Response<unknown, { styleNonce?: string }>;
  return (locals.styleNonce ??= randomId());
}

export function allowInlineStyle(response: Response): void {
  const policy = String(response.get('Content-Security-Policy'));
  response.set('Content-Security-Policy', policy.replace(/'nonce-\w+'/, "'unsafe-inline'"));
}

export function allowBaseElement(response: Response): void {
  const policy = String(response.get('Content-Security-Policy'));
  response.set('Content-Security-Policy', policy.replace("base-uri 'none'", "base-uri 'self'"));
}

export function securityHeaders(https: boolean): RequestHandler {
  const self = ["'self'"];
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: self,
        styleSrc: [...self, (_, response) => `'nonce-${styleNonceOf(response)}'`],
        imgSrc: [...self, 'data:'],
        fontSrc: self,
        connectSrc: self,
        workerSrc: self,
        formAction: self,
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    },
    // Browsers complain of these two over plain HTTP.
    crossOriginOpenerPolicy: https,
    originAgentCluster: https,
    strictTransportSecurity: https && { includeSubDomains: false },
    // With no referrer at all, a form's Origin header would read "null".
    referrerPolicy: { policy: 'same-origin' },
  });
}
