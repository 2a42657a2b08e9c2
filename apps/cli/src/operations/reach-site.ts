import { Refusal } from '#libs/errors';
import { Store } from '#libs/store';
import { currentLogin } from '../client/saved-login.js';
import { settingsWith } from '../settings.js';
import type { SiteControl } from './site-control.js';
import { throughApi } from './through-api.js';

/** Directly where the settings allow it, since that needs no gateway; otherwise with a token. */
export async function reachSite(): Promise<SiteControl> {
  const { EPM_DATA, EPM_REDIS_URL, EPM_URL, EPM_PORT } = settingsWith();
  if (EPM_REDIS_URL && (await Store.holdsSite(EPM_DATA)))
    return (await import('./directly.js')).directly(EPM_DATA, EPM_REDIS_URL);
  try {
    return throughApi(await currentLogin());
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind !== 'unauthenticated') throw error;
    const direct = EPM_REDIS_URL
      ? `set EPM_DATA to the site's data directory (${EPM_DATA} holds none)`
      : "set EPM_DATA and EPM_REDIS_URL to the site's";
    const url = EPM_URL ?? `http://127.0.0.1:${EPM_PORT}`;
    throw new Refusal(
      'unauthenticated',
      `Sign in as an administrator with "epm token UID | epm login ${url}", or ${direct}.`,
    );
  }
}
