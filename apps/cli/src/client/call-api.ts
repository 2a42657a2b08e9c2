import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { HostFault, messageOf, Refusal } from '#libs/errors';
import { showStatus } from '../terminal/output.js';
import type { Login } from './saved-login.js';

export interface Call<T> {
  /** Under /api/v1. */
  path: string;
  answer: z.ZodType<T>;
  method?: 'GET' | 'POST';
  body?: FormData;
  headers?: Record<string, string>;
  /** More than one only where it is safe to repeat. */
  tries?: number;
}

const TIMEOUT_MS = 30_000;
const RETRY_DELAY_MS = 1000;

const problemSchema = z.object({ detail: z.string() });

/** Throws a Refusal where the site has said no, and a HostFault where asking again may help. */
async function callOnce<T>({ url, token }: Login, call: Call<T>): Promise<T> {
  const response = await fetch(`${url}/api/v1${call.path}`, {
    method: call.method,
    body: call.body,
    headers: { ...call.headers, Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: unknown) => {
    const reason = messageOf((error instanceof Error && error.cause) || error);
    throw new HostFault(`Cannot reach ${url}: ${reason}.`);
  });
  const { status } = response;
  const body: unknown = await response.json().catch(() => undefined);
  const answer = call.answer.safeParse(body);
  if (response.ok && answer.success) return answer.data;

  const detail = problemSchema.safeParse(body).data?.detail;
  const message =
    detail ?? `${url} does not answer as this version of EPM does (status ${status}).`;
  if (status >= 400 && status < 500)
    throw new Refusal(status === 404 && detail ? 'not-found' : 'invalid', message);
  // A busy site says when to come back, and is not asked again before.
  throw response.headers.has('Retry-After')
    ? new Refusal('unavailable', message)
    : new HostFault(message);
}

/** The command line's one way to a site's API. */
export async function callApi<T>(login: Login, call: Call<T>): Promise<T> {
  if (!/^[\x21-\x7e]+$/.test(login.token))
    throw new Refusal('invalid', 'That is not an API token. "epm token UID" prints one.');
  for (let left = call.tries ?? 1; ; left--) {
    try {
      return await callOnce(login, call);
    } catch (error) {
      if (!(error instanceof HostFault) || left <= 1) throw error;
      showStatus(`${error.message} Trying again.`);
      await sleep(RETRY_DELAY_MS);
    }
  }
}
