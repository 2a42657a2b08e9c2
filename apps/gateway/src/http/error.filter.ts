import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { isDiskFault, Refusal, type RefusalKind } from '#libs/errors';
import { requestIdOf } from './request-log.js';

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
};

function explain(error: unknown): { status: number; detail: string } {
  if (error instanceof Refusal) return { status: STATUS_OF[error.kind], detail: error.message };
  if (error instanceof HttpException) return { status: error.getStatus(), detail: error.message };
  if (isDiskFault(error)) {
    return { status: 503, detail: 'The site cannot store anything just now. Try again shortly.' };
  }
  return { status: 500, detail: 'The site failed. Its log has the cause under this request ID.' };
}

@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    const { status, detail } = explain(error);
    if (status >= 500) request.log.error({ err: error }, 'request failed');
    if (response.headersSent) return void response.destroy();

    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (error instanceof Refusal && error.retryAfterSeconds) {
      response.set('Retry-After', String(error.retryAfterSeconds));
    }
    const body: z.infer<typeof problemDetailsSchema> = {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      detail,
      requestId: requestIdOf(request),
    };
    response.status(status).type('application/problem+json').json(body);
  }
}
