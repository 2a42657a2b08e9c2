import type { TabConfig } from '../src/pages/problem/contract.js';
import { element } from './dom.js';
import { Failure, Tab } from './tab.js';

/** Runs one of a page's requests at a time, and explains a failure with a way to go on. */
export class Requests {
  private readonly tab: Tab;
  private readonly alert = element('workspace-alert', HTMLElement);
  private isBusy = false;
  private background: Promise<unknown> = Promise.resolve();

  constructor(config: TabConfig) {
    this.tab = new Tab(config);
  }

  /** Ignored while another is under way, as a double click should be. */
  attempt(work: (tab: Tab) => Promise<void>): void {
    if (this.isBusy) return;
    const buttons = document.querySelectorAll('[data-action]');
    const setBusy = (isBusy: boolean): void => {
      this.isBusy = isBusy;
      // Not `disabled`, which would take the keyboard's focus away.
      for (const button of buttons) button.ariaDisabled = isBusy ? 'true' : null;
    };
    setBusy(true);
    this.alert.replaceChildren();
    this.inTurn(work, () => setBusy(false));
  }

  /** Waits for earlier requests, since each needs the $ID that the last one brought. */
  inTurn(work: (tab: Tab) => Promise<void>, after?: () => void): void {
    this.background = this.background
      .then(() => work(this.tab))
      .catch((error: unknown) =>
        this.explain(
          error instanceof Failure ? error : new Failure('That did not work. Try again.'),
          work,
        ),
      )
      .finally(after);
  }

  /** Says something under the page's buttons, perhaps with one more. */
  say(message: string, offer?: [label: string, act: () => void]): void {
    this.alert.replaceChildren(
      Object.assign(document.createElement('span'), { textContent: message }),
    );
    if (!offer) return;
    const [label, act] = offer;
    const onclick = (): void => {
      this.alert.replaceChildren();
      act();
    };
    this.alert.append(
      Object.assign(document.createElement('button'), {
        type: 'button',
        className: 'btn btn-sm',
        textContent: label,
        onclick,
      }),
    );
  }

  private explain({ message, reason }: Failure, work: (tab: Tab) => Promise<void>): void {
    const continueHere = (): void =>
      this.attempt(async (tab) => {
        if (reason === 'superseded') await tab.resumeSession();
        tab.continueHere();
        await work(tab);
      });
    const offers: Partial<Record<string, [string, () => void]>> = {
      orphaned: ['Continue here', continueHere],
      superseded: ['Continue here', continueHere],
      'signed-out': ['Sign in', () => location.reload()],
      outdated: ['Reload', () => location.reload()],
    };
    this.say(message, offers[reason]);
    this.alert.scrollIntoView({ block: 'nearest' });
  }
}
