import { Refusal } from '#libs/errors';
import type { Board } from '../contest/board.js';
import { type CollectionName, COLLECTIONS } from './collections.js';
import { contestOf, stateOf } from './configuration.js';
import { type Change, ToldObjects } from './feed-objects.js';
import { ToldResults } from './feed-results.js';
import { NOWHERE, outlookOf, placeOf, stageOf, tokenOf, unknownToken } from './feed-token.js';
import type { ContestView } from './view.js';

export interface FeedEvent extends Change {
  token: string;
}

/** Of the ledger's changes, so that a new client of a large contest holds up no other request. */
const BATCH = 2000;

/** These change only with the plan. */
const PLANNED = ['judgement-types', 'languages', 'groups', 'teams'] as const;
const REPLACED = (Object.keys(COLLECTIONS) as CollectionName[]).filter(
  (type) => type !== 'accounts',
);
/** What refers to an object goes before it. */
const DELETED = ['awards', 'clarifications', 'problems', 'teams', 'groups'] as const;

/** One client's event feed: each read gives the difference between a view and what it was told. */
export class Feed {
  private readonly outlook: string;
  private readonly objects = new ToldObjects();
  private readonly results = new ToldResults();
  private events: FeedEvent[] = [];
  private token: string;
  private told?: { board: Board; stage: number };
  private messages = { read: -1, told: 0 };
  /** Whether the client may still hold objects of an earlier stage. */
  private isBetweenStages = false;

  /** Refuses a token that it cannot go on from. */
  constructor(view: ContestView, sinceToken?: string) {
    this.outlook = outlookOf(view);
    this.token = tokenOf(this.outlook, NOWHERE);
    if (sinceToken !== undefined) this.resume(view, sinceToken);
  }

  read(view: ContestView, batch = BATCH): { events: FeedEvent[]; isBehind: boolean } {
    if (outlookOf(view) !== this.outlook)
      throw new Refusal('conflict', 'What you may see of this contest has changed.');
    if (this.told?.board !== view.board || this.told.stage !== stageOf(view)) this.restage(view);
    this.tell(this.objects.single('state', stateOf(view)));
    this.update(view, 'problems');
    for (let left = batch; left > 0 && this.results.isBehind(view); left--) {
      this.tell(this.results.step(view));
      this.mark(view);
    }
    const isBehind = this.results.isBehind(view);
    if (!isBehind) this.complete(view);
    return { events: this.events.splice(0), isBehind };
  }

  private restage(view: ContestView): void {
    this.isBetweenStages = this.told !== undefined;
    this.told = { board: view.board, stage: stageOf(view) };
    this.token = tokenOf(this.outlook, NOWHERE);
    this.messages = { read: -1, told: 0 };
    this.results.rewind();
    this.tell(this.objects.single('contest', contestOf(view.plan)));
    for (const type of PLANNED) this.update(view, type);
  }

  private complete(view: ContestView): void {
    const { length } = view.plan.messages;
    if (this.messages.read !== length)
      this.messages = { read: length, told: this.update(view, 'clarifications') };
    this.update(view, 'awards');
    for (const type of this.isBetweenStages ? DELETED : [])
      this.tell(this.objects.deletions(type, COLLECTIONS[type].list(view)));
    this.isBetweenStages = false;
    this.mark(view);
  }

  /** The state, the problems and the awards are few, and are simply told again. */
  private resume(view: ContestView, token: string): void {
    const place = placeOf(this.outlook, token);
    if (place.stage !== stageOf(view)) {
      this.replaceAll(view);
      return;
    }
    this.restage(view);
    this.results.skip(view, place.results);
    const messages = COLLECTIONS.clarifications.list(view);
    const { count, digest } = this.results;
    if (count !== place.results || digest !== place.digest || messages.length < place.messages)
      throw unknownToken();
    this.objects.updates('clarifications', messages.slice(0, place.messages));
    this.messages.told = place.messages;
    this.events = [];
    this.token = token;
  }

  /** Nothing says what an earlier stage had. Whole collections delete whatever has gone since. */
  private replaceAll(view: ContestView): void {
    this.restage(view);
    this.results.skip(view, Infinity);
    this.read(view);
    this.token = tokenOf(this.outlook, NOWHERE);
    this.tell([
      { type: 'contest', id: null, data: contestOf(view.plan) },
      { type: 'state', id: null, data: stateOf(view) },
      ...REPLACED.map((type) => ({ type, id: null, data: COLLECTIONS[type].list(view) })),
    ]);
    this.mark(view);
  }

  /** Returns the collection's size. */
  private update(view: ContestView, type: CollectionName): number {
    const objects = COLLECTIONS[type].list(view);
    this.tell(this.objects.updates(type, objects));
    return objects.length;
  }

  private tell(changes: readonly Change[]): void {
    for (const change of changes) this.events.push({ ...change, token: this.token });
  }

  /** Says that a client with the last event has all up to here. */
  private mark(view: ContestView): void {
    if (this.isBetweenStages) return;
    const { count: results, digest } = this.results;
    const place = { stage: stageOf(view), results, digest, messages: this.messages.told };
    this.token = tokenOf(this.outlook, place);
    const last = this.events.at(-1);
    if (last) last.token = this.token;
  }
}
