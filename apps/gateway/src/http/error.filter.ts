import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { isDiskFault, Refusal, type RefusalKind } from '#libs/errors';
import { errorPage } from '../pages/error/error.view.js';
import { Detour } from '../session/detour.js';
import { renderPage } from '../ui/render-page.js';
import { wantsPage } from './form.js';
import { requestIdOf } from './request-log.js';
import { isForClics, type SiteRequest, takesPassword } from './route-kinds.js';

/** RFC 9457. */
export const problemDetailsSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.number(),
  detail: z.string(),
  requestId: z.string(),
});

const STATUS_OF: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  'too-many': 429,
  unavailable: 503,
};

const FOR_PROGRAMS = /^\/(api\/|git\/|healthz|readyz|metrics)/i;

function explain(error: unknown): { status: number; detail: string } {
  if (error instanceof Refusal) return { status: STATUS_OF[error.kind], detail: error.message };
  if (error instanceof HttpException) {
    const status = error.getStatus();
    return { status, detail: status === 404 ? 'There is nothing at this address.' : error.message };
  }
  if (isDiskFault(error)) {
    return { status: 503, detail: 'The site cannot store anything just now. Try again shortly.' };
  }
  return { status: 500, detail: 'The site failed. Its log has the cause under this request ID.' };
}

/** Turns every throw into a page for a person, or problem details for a program. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<SiteRequest>();
    const response = host.switchToHttp().getResponse<Response>();
    const { status, detail } = explain(error);
    const requestId = requestIdOf(request);
    if (status >= 500 && !(error instanceof Refusal))
      request.log.error({ err: error }, 'request failed');
    if (response.headersSent) return void response.destroy();
    if (error instanceof Refusal && error.retryAfterSeconds) {
      response.set('Retry-After', String(error.retryAfterSeconds));
    }

    const isApi = FOR_PROGRAMS.test(request.path);
    if (!isApi && wantsPage(request)) {
      const reply =
        error instanceof Detour ? error.reply : errorPage({ status, detail, requestId });
      if (reply.kind === 'redirect') response.redirect(303, reply.to);
      else response.send(renderPage(request, response, reply));
      return;
    }
    if (isApi && status === 401)
      response.set('WWW-Authenticate', takesPassword(request) ? 'Basic realm="EPM"' : 'Bearer');
    const body: z.infer<typeof problemDetailsSchema> = {
      type: error instanceof Detour ? `urn:epm:${error.reason}` : 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      detail,
      requestId,
    };
    const forClics = isForClics(request) && { code: status, message: detail };
    response
      .status(status)
      .type('application/problem+json')
      .json({ ...body, ...forClics });
  }
}
