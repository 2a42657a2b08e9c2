import type { Request } from 'express';

const times = new WeakMap<Request, Date>();

/**
 * When a request had arrived whole: the first call tells, so the body's reader makes it. Its headers
 * would not do, since a client could send them before a deadline and the source after it.
 */
export function receiptOf(request: Request): Date {
  const time = times.get(request) ?? new Date();
  times.set(request, time);
  return time;
}
