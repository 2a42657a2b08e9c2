import type { RequestHandler } from 'express';
import { isForClics } from '../http/route-kinds.js';

const PREFLIGHT = {
  'Access-Control-Allow-Methods': 'GET, HEAD',
  'Access-Control-Allow-Headers': 'Authorization',
  'Access-Control-Max-Age': '7200',
};

/** Any site's script may ask. With "*", a browser shows it no answer to a password that it has kept. */
export const clicsHeaders: RequestHandler = (request, response, next) => {
  if (isForClics(request))
    response.set({ 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' });
  if (isForClics(request) && request.method === 'OPTIONS')
    response.set(PREFLIGHT).status(204).end();
  else next();
};
