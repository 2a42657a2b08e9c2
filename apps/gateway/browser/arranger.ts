import Sortable from 'sortablejs';
import type { TabConfig } from '../src/pages/problem/contract.js';
import { announce } from './dom.js';
import { Requests } from './requests.js';

const STEPS: Partial<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
  up: -1,
  down: 1,
};

const revisionFields = (): HTMLInputElement[] => [
  ...document.querySelectorAll<HTMLInputElement>('input[name="revision"]'),
];

/** Orders rows by drag, key or button, and saves each order at once. */
export class Arranger {
  private readonly requests: Requests;
  private savedOrder: string;
  private savesUnderWay = 0;

  constructor(
    private readonly list: HTMLElement,
    config: TabConfig,
  ) {
    this.requests = new Requests(config);
    this.savedOrder = this.order;
  }

  start(): void {
    for (const hidden of document.querySelectorAll<HTMLElement>('.epm-grip, #arranging-hint'))
      hidden.hidden = false;
    Sortable.create(this.list, {
      handle: '.epm-grip',
      // Firefox starts no native drag from a button. This way mouse and touch also behave alike.
      forceFallback: true,
      fallbackTolerance: 3,
      animation: matchMedia('(prefers-reduced-motion)').matches ? 0 : 150,
      onEnd: ({ item }) => this.settle(item),
    });
    this.list.addEventListener('keydown', (event) => {
      const grip = (event.target as Element).closest<HTMLElement>('.epm-grip');
      if (grip && !event.altKey && !event.metaKey) this.step(event, grip, STEPS[event.key]);
    });
    this.list.addEventListener('click', (event) => {
      const button = (event.target as Element).closest('button');
      if (button) this.step(event, button, STEPS[button.name]);
    });
    document.addEventListener('submit', (event) => this.holdBack(event), { capture: true });
    addEventListener('beforeunload', (event) => {
      if (this.savesUnderWay > 0) event.preventDefault();
    });
  }

  private get rows(): HTMLElement[] {
    return [...this.list.querySelectorAll<HTMLElement>(':scope > li:not(.sortable-fallback)')];
  }

  private get order(): string {
    return this.rows.map((row) => row.dataset.id).join(' ');
  }

  private step(event: Event, control: HTMLElement, by: number | undefined): void {
    const row = control.closest('li');
    if (!row || by === undefined) return;
    event.preventDefault();
    const place = Math.max(0, this.rows.indexOf(row) + by);
    this.list.insertBefore(row, this.rows.filter((other) => other !== row)[place] ?? null);
    // A moved element loses the focus.
    control.focus();
    this.settle(row);
  }

  private settle(row: HTMLElement): void {
    const { rows } = this;
    announce(`${row.dataset.title ?? ''} is now ${rows.indexOf(row) + 1} of ${rows.length}.`);
    this.savesUnderWay += 1;
    this.list.ariaBusy = 'true';
    this.requests.inTurn(
      async (tab) => {
        // Moves made while the last save was under way go together.
        const { order } = this;
        if (order === this.savedOrder) return;
        const fields = { order, revision: revisionFields()[0]?.value ?? '' };
        const { revision } = await tab.post<{ revision: string }>('arrange', fields);
        for (const field of revisionFields()) field.value = revision;
        this.savedOrder = order;
        this.requests.say('');
      },
      () => {
        if (--this.savesUnderWay === 0) this.list.ariaBusy = null;
      },
    );
  }

  /** A form needs the $ID and the revision that a save under way will bring. */
  private holdBack(event: SubmitEvent): void {
    if (this.savesUnderWay === 0) return;
    event.preventDefault();
    event.stopPropagation();
    const form = event.target as HTMLFormElement;
    this.requests.inTurn(
      () => Promise.resolve(),
      () => setTimeout(() => form.requestSubmit(event.submitter)),
    );
  }
}
