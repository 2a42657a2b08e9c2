import { z } from 'zod';
import { Refusal } from '#libs/errors';
import { statusSchema } from '#libs/operations';
import { type Call, callApi } from '../client/call-api.js';
import type { Login } from '../client/saved-login.js';
import type { SiteControl } from './site-control.js';

export function throughApi(login: Login): SiteControl {
  /** To anyone else, an administrator's routes are not found. */
  const call = <T>(request: Call<T>): Promise<T> =>
    callApi(login, request).catch((error: unknown) => {
      if (!(error instanceof Refusal) || error.kind !== 'not-found') throw error;
      throw new Refusal(
        'not-found',
        `${login.url} shows this only to an administrator. Give "epm login" or EPM_TOKEN an administrator's token.`,
      );
    });

  return {
    status: () => call({ path: '/status', answer: statusSchema }),
    setPaused: (isPaused) =>
      call({
        method: 'POST',
        path: `/queue/${isPaused ? 'pause' : 'resume'}`,
        answer: z.object({ paused: z.boolean() }),
      }),
    setDraining: async (worker, drains) => {
      if (/^\.{0,2}$/.test(worker))
        throw new Refusal('invalid', 'Name a worker by its ID or host name.');
      const { workers } = await call({
        method: 'POST',
        path: `/workers/${encodeURIComponent(worker)}/${drains ? 'drain' : 'resume'}`,
        answer: z.object({ workers: z.array(z.string()) }),
      });
      return workers;
    },
  };
}
