import { Refusal } from '#libs/errors';
import { derivedId } from '#libs/names';
import type { ContestView } from './view.js';

/**
 * How far a client has come. It counts only what that client may see, so that no gap between two
 * tokens tells of a frozen result; and only what is on disk, so that any gateway can go on from it.
 */
export interface Place {
  /** The counts hold for one stage. */
  stage: number;
  results: number;
  /** Of the results' order, which is another once the ledger has been made again. */
  digest: number;
  messages: number;
}

/** For a client that has yet to be told all of any stage. */
export const NOWHERE: Place = { stage: 0, results: 0, digest: 0, messages: 0 };

/** Changes with the plan, and at the start. */
export const stageOf = ({ board, hasStarted }: ContestView): number =>
  2 * board.revision + Number(hasStarted);

/** Clients with the same one are told the same. */
export const outlookOf = ({ plan, board, viewer }: ContestView): string =>
  derivedId(plan.project, plan.begunAt, board.audience, viewer.team ?? '').slice(0, 8);

export const tokenOf = (outlook: string, { stage, results, digest, messages }: Place): string =>
  [outlook, stage, results, digest, messages].join('-');

export const unknownToken = (): Refusal =>
  new Refusal('invalid', 'That token is not from this feed. Ask again without since_token.');

export function placeOf(outlook: string, token: string): Place {
  const [, given, ...counts] = /^(\w+)-(\d+)-(\d+)-(\d+)-(\d+)$/.exec(token) ?? [];
  if (given !== outlook) throw unknownToken();
  const [stage = 0, results = 0, digest = 0, messages = 0] = counts.map(Number);
  return { stage, results, digest, messages };
}
