import type { Request, RequestHandler, Response } from 'express';
import { pinoHttp } from 'pino-http';
import { randomId } from '#libs/names';
import type { Logger } from '#libs/runtime';

export function requestIdOf(request: Request): string {
  return request.id as string;
}

/** Gives each request an ID, which its response, its log lines and its jobs all carry. */
export function requestLog(logger: Logger): RequestHandler {
  return pinoHttp<Request, Response>({
    logger,
    quietReqLogger: true,
    customAttributeKeys: { reqId: 'requestId' },
    genReqId: (_request, response) => {
      const id = randomId();
      response.setHeader('X-Request-Id', id);
      return id;
    },
    // Polls and health checks would drown everything else.
    customLogLevel: ({ method }, { statusCode }) =>
      method === 'GET' && statusCode < 400 ? 'debug' : 'info',
    customErrorObject: (_request, _response, _error, fields: object) => ({
      ...fields,
      err: undefined,
    }),
    // Headers and queries hold tokens, and so does the path of a link to join by.
    serializers: {
      req: ({ method, url }: Request) => ({
        method,
        path: url.split('?')[0]?.replace(/^(\/join\/[^/]*\/)[^/]*/i, '$1KEY'),
      }),
      res: ({ statusCode }: Response) => ({ status: statusCode }),
    },
  });
}
