/* What a contest's pages and their browser code tell each other. */

/** What is the same for every viewer. */
export interface Outline {
  startMs: number;
  endMs: number;
  phase: 'waiting' | 'running' | 'frozen' | 'ended' | 'final';
  /** Of the scoreboard. */
  pages: number;
  /** Changes with anything for which pages must be fetched again. */
  stamp: string;
  /** Browsers spread those fetches over this long. */
  spreadMs: number;
}

export interface Mail {
  /** All the messages that the viewer may read. */
  count: number;
  /** For a contestant: those from the jury, and the start of the last. */
  heard: number;
  latest: string;
  /** For the jury. */
  unanswered: number;
}

/** A page of a scoreboard, or what has changed in it. */
export interface BoardPatch {
  head?: string;
  order?: [team: string, rank: number][];
  /** By team. A row's rank is left empty, for the browser to fill in from `order`. */
  rows: Record<string, string>;
}

export interface Spot {
  team: string;
  column: number;
  page: number;
  text: string;
}

/** Each event has one of these. */
export interface ContestEvent {
  nowMs?: number;
  outline?: Outline;
  mail?: Mail;
  /** Changes with the viewer's submissions; for the jury, with anyone's. */
  work?: string;
  board?: BoardPatch;
  spot?: Spot | null;
  /** The viewer's own, in words. */
  place?: string;
}

export interface BarConfig {
  events: string;
  nowMs: number;
  outline: Outline;
  /** For whoever takes part in clarifications. `seenKey` is where the browser notes what was read. */
  inbox: { mail: Mail; path: string; seenKey: string } | null;
}
