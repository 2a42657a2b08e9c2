import { type Audience, type Board, type Boards, mayHear, type Reader } from '#libs/contests';
import type { Name } from '#libs/names';
import { type ContestPlan, isContest } from '#libs/projects';
import type { Store } from '#libs/store';
import { mailOf, outlineOf, placeOf, workOf } from '../status.js';
import { BoardFeed } from './board-feed.js';
import { encode, type Outlet } from './outlet.js';

/** The time is sent this often, which also shows a browser that its stream is alive. */
const BEAT_MS = 15_000;

/** What a viewer has been found to be entitled to. */
export interface Subscription {
  plan: ContestPlan;
  /** Null for whoever gets only what anyone would. */
  self: { reader: Reader; account: Name; team?: string } | null;
  board: { audience: Audience; page: number } | null;
  /** Whether they are let in only because the contest is public. */
  needsPublic: boolean;
}

export interface Viewer extends Subscription {
  outlet: Outlet;
  /** Of the page of the board that they have. */
  digest: string;
  isNew: boolean;
}

/** All that one gateway's viewers of one contest share. */
export class Channel {
  readonly viewers = new Set<Viewer>();

  private feeds = new Map<string, { feed: BoardFeed; isNews: boolean }>();
  private read = { messages: 0, changes: 0 };
  private beat = { ms: 0, bytes: encode({}) };

  constructor(
    private readonly project: Name,
    private readonly store: Store,
    private readonly boards: Boards,
  ) {}

  /** Looks at the contest once, and tells each viewer their news. */
  async look(): Promise<void> {
    const viewers = [...this.viewers];
    const plan = await this.store.plans.of(this.project);
    for (const { outlet, needsPublic, plan: joined } of viewers)
      if (joined !== plan || (needsPublic && !joined.settings.isPublic)) outlet.close();
    const staying = viewers.filter(({ outlet }) => outlet.isOpen);
    if (plan && isContest(plan) && staying.length > 0) {
      await this.tellStatus(plan, staying);
      await this.tellBoards(plan, staying);
    }
    for (const viewer of viewers) {
      viewer.isNew = false;
      if (viewer.outlet.isDue) viewer.outlet.close();
      if (!viewer.outlet.isOpen) this.viewers.delete(viewer);
    }
  }

  close(): void {
    for (const { outlet } of this.viewers) outlet.close();
    this.viewers.clear();
  }

  private async tellStatus(plan: ContestPlan, viewers: readonly Viewer[]): Promise<void> {
    const ledger = await this.store.ledgers.of(this.project);
    const { read } = this;
    this.read = { messages: plan.messages.length, changes: ledger.changes.length };
    const messages = plan.messages.slice(read.messages);
    const busy = new Set(ledger.changes.slice(read.changes).map(({ account }) => account));
    const nowMs = Date.now();
    const isBeat = Math.abs(nowMs - this.beat.ms) >= BEAT_MS;
    if (isBeat) this.beat = { ms: nowMs, bytes: encode({ nowMs }) };
    const outline = encode({ outline: outlineOf(plan) });

    for (const { outlet, self, isNew } of viewers) {
      if (isBeat || isNew) outlet.send(isBeat ? this.beat.bytes : encode({ nowMs }));
      outlet.tell('outline', outline);
      if (!self || self.reader.of === 'public') continue;
      const { reader, account } = self;
      if (isNew || messages.some((message) => mayHear(reader, message)))
        outlet.tell('mail', encode({ mail: mailOf(plan, reader) }));
      if (isNew || reader.of === 'jury' || busy.has(account))
        outlet.tell('work', encode({ work: workOf(plan, ledger, reader, account) }));
    }
  }

  private async tellBoards(plan: ContestPlan, viewers: readonly Viewer[]): Promise<void> {
    const boards = new Map<Audience, Board>();
    const before = this.feeds;
    this.feeds = new Map();
    for (const viewer of viewers) {
      if (!viewer.board) continue;
      const { outlet, self, isNew } = viewer;
      const { audience, page } = viewer.board;
      const board = boards.get(audience) ?? (await this.boards.of(plan, audience));
      boards.set(audience, board);
      const key = `${audience} ${page}`;
      let watched = this.feeds.get(key);
      if (!watched) {
        const feed = before.get(key)?.feed ?? new BoardFeed(page);
        this.feeds.set(key, (watched = { feed, isNews: feed.update(board) }));
      }
      const { feed, isNews } = watched;
      const bytes = feed.since(viewer.digest);
      if (bytes) outlet.send(bytes);
      viewer.digest = feed.digest;
      outlet.tell('spot', feed.spot);
      if (self?.team && (isNew || isNews))
        outlet.tell('place', encode({ place: placeOf(board, self.team) }));
    }
  }
}
