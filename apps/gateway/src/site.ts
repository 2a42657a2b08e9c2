import type { Settings } from '#libs/runtime';

/** The gateway's settings, as something that Nest can inject. */
export class Site {
  /** Where users reach the site: EPM_URL or, without it, where the gateway listens. */
  url: string;

  constructor(readonly settings: Settings) {
    this.url = settings.EPM_URL?.replace(/\/+$/, '') ?? '';
  }

  get isHttps(): boolean {
    return this.url.startsWith('https:');
  }
}
