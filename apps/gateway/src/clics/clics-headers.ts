import type { RequestHandler } from 'express';
import { isForClics } from '../http/route-kinds.js';

/** Any site's script may ask. With "*", a browser shows it no answer to a password that it has kept. */
export const clicsHeaders: RequestHandler = (request, response, next) => {
  if (!isForClics(request)) return next();
  response.set({ 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' });
  if (request.method !== 'OPTIONS') return next();
  response.set({
    'Access-Control-Allow-Methods': 'GET, HEAD',
    'Access-Control-Allow-Headers': 'Authorization',
    'Access-Control-Max-Age': '7200',
  });
  response.status(204).end();
};
