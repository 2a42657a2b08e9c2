import { z } from 'zod';
import { HostFault, messageOf, Refusal } from '#libs/errors';
import { statusSchema } from '#libs/operations';
import type { Login } from '../client/saved-login.js';
import type { SiteControl } from './site-control.js';

const TIMEOUT_MS = 15_000;

export function throughApi({ url, token }: Login): SiteControl {
  async function call<T>(method: string, path: string, schema: z.ZodType<T>): Promise<T> {
    const headers = { Authorization: `Bearer ${encodeURIComponent(token)}` };
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(`${url}/api/v1/${path}`, { method, headers, signal }).catch(
      (error: unknown) => {
        throw new HostFault(`Cannot reach ${url}: ${messageOf((error as Error).cause ?? error)}.`);
      },
    );
    const body: unknown = await response.json().catch(() => null);
    const answer = schema.safeParse(body);
    if (response.ok && answer.success) return answer.data;
    const detail = z.object({ detail: z.string() }).safeParse(body).data?.detail;
    if (!detail)
      throw new HostFault(
        `${url} does not answer as this version of EPM does (status ${response.status}).`,
      );
    if (response.status !== 404) throw new Refusal('invalid', detail);
    throw new Refusal(
      'not-found',
      `${url} shows this only to an administrator. Give "epm login" or EPM_TOKEN an administrator's token.`,
    );
  }

  return {
    status: () => call('GET', 'status', statusSchema),
    setPaused: (isPaused) =>
      call('POST', `queue/${isPaused ? 'pause' : 'resume'}`, z.object({ paused: z.boolean() })),
    setDraining: async (worker, drains) => {
      if (/^\.{0,2}$/.test(worker))
        throw new Refusal('invalid', 'Name a worker by its ID or host name.');
      const path = `workers/${encodeURIComponent(worker)}/${drains ? 'drain' : 'resume'}`;
      return (await call('POST', path, z.object({ workers: z.array(z.string()) }))).workers;
    },
  };
}
