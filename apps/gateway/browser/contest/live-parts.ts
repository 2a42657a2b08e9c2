import type { ContestEvent, Outline } from '../../src/pages/contest/contract.js';
import { finish } from '../dom.js';
import { morphChildren } from '../morph.js';

const LEAST_GAP_MS = 700;
const RETRY_MS = 3000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Keeps what was typed or chosen, and the focus. */
function renew(part: HTMLElement, model: HTMLElement): void {
  const focused = document.activeElement;
  // A field that has been given a value no longer follows its markup.
  for (const field of part.querySelectorAll<HTMLTextAreaElement>('textarea, select')) {
    const { value } = field;
    field.value = value;
  }
  finish(model);
  morphChildren(part, model);
  if (focused instanceof HTMLElement && focused !== document.activeElement)
    focused.focus({ preventScroll: true });
}

/** Renews the parts of a page that are marked as live, when what they follow has changed. */
export class LiveParts {
  private readonly parts = [...document.querySelectorAll<HTMLElement>('[data-live]')];
  private readonly stamps = new Map<string | undefined, string | undefined>();
  private isStale = false;
  private isFetching = false;

  constructor(private outline: Outline) {
    for (const { dataset } of this.parts) this.stamps.set(dataset.live, dataset.stamp);
    this.stamps.set('outline', outline.stamp);
  }

  note({ outline, mail, work }: ContestEvent): void {
    this.outline = outline ?? this.outline;
    const news = { outline: outline?.stamp, mail: mail && String(mail.count), work };
    for (const [name, stamp] of Object.entries(news)) {
      if (stamp === undefined || !this.stamps.has(name) || this.stamps.get(name) === stamp)
        continue;
      this.stamps.set(name, stamp);
      this.isStale = this.parts.length > 0;
      // Everyone hears of a start or an announcement at the same moment.
      if (!this.isFetching) void this.catchUp(name === 'work' ? 0 : this.outline.spreadMs);
    }
  }

  private async catchUp(spreadMs: number): Promise<void> {
    this.isFetching = true;
    await pause(Math.random() * spreadMs);
    while (this.isStale) {
      this.isStale = false;
      const isDone = await this.fetchParts().catch(() => false);
      if (!isDone) this.isStale = true;
      await pause(isDone ? LEAST_GAP_MS : RETRY_MS * (1 + Math.random()));
    }
    this.isFetching = false;
  }

  /** False where it is worth trying again. */
  private async fetchParts(): Promise<boolean> {
    const response = await fetch(location.href, { headers: { Accept: 'text/html' } });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    for (const part of this.parts) {
      const model = fresh.getElementById(part.id);
      if (model) renew(part, model);
    }
    return response.status < 500;
  }
}
