import type { Journal } from './journal.js';

/** What a journal's pages add up to, kept in memory and brought up to date by reading only new ones. */
export class Replay<Page, State> {
  private length = 0;
  private reading: Promise<unknown> = Promise.resolve();
  private waiting?: Promise<{ state: State; length: number }>;

  constructor(
    readonly journal: Journal<Page>,
    private state: State,
    private readonly fold: (state: State, page: Page) => State,
  ) {}

  /** Has every page that was written before the call. Callers that come during one read share the next. */
  current(): Promise<{ state: State; length: number }> {
    if (!this.waiting) {
      this.waiting = this.reading.then(() => this.catchUp());
      this.reading = this.waiting.catch(() => undefined);
    }
    return this.waiting;
  }

  private async catchUp(): Promise<{ state: State; length: number }> {
    this.waiting = undefined;
    for await (const page of this.journal.read(this.length)) {
      this.state = this.fold(this.state, page);
      this.length += 1;
    }
    return { state: this.state, length: this.length };
  }
}
