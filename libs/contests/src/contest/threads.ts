/* Who may read which of a contest's messages. */
import type { Name } from '#libs/names';
import type { ContestPlan } from '#libs/projects';
import type { Message, Stamp } from '#libs/store';
import type { InContest } from './problems.js';

/** The jury, one contestant, or someone who only watches. */
export type Reader = { of: 'jury' } | { of: 'contestant'; id: string } | { of: 'public' };

export interface Said {
  text: string;
  at: string;
}

/** A question with its answers, or an announcement. */
export interface Thread {
  id: string;
  problem: Name | null;
  /** `asker` is for the jury alone. */
  question: (Said & { isOwn: boolean; asker?: string }) | null;
  answers: (Said & { isToAll: boolean })[];
}

export function readerOf({ role, participant }: InContest): Reader {
  if (role === 'owner') return { of: 'jury' };
  return role === 'solver' && participant
    ? { of: 'contestant', id: participant.id }
    : { of: 'public' };
}

export function mayHear(reader: Reader, { from, to }: Message): boolean {
  if (reader.of !== 'contestant') return reader.of === 'jury';
  return from === null ? to === null || to === reader.id : from === reader.id;
}

export const isUnanswered = ({ question, answers }: Thread): boolean =>
  question !== null && answers.length === 0;

/** The one with the latest message first. An answer to all brings its question, but not who asked. */
export function threadsOf(plan: ContestPlan, reader: Reader): Thread[] {
  const byId = new Map(plan.messages.map((message) => [message.id, message]));
  const begin = ({ id, problem, from, text, at }: Message & Stamp): Thread => {
    if (from === null) return { id, problem, question: null, answers: [] };
    const isOwn = reader.of === 'contestant' && reader.id === from;
    const asker = reader.of === 'jury' ? plan.participants.get(from)?.name : undefined;
    return { id, problem, question: { text, at, isOwn, asker }, answers: [] };
  };
  const threads = new Map<string, Thread>();
  for (const message of plan.messages.filter((candidate) => mayHear(reader, candidate))) {
    const { from, to, replyTo, text, at } = message;
    const first = byId.get(replyTo ?? '') ?? message;
    const thread = threads.get(first.id) ?? begin(first);
    if (from === null) thread.answers.push({ text, at, isToAll: to === null });
    threads.delete(first.id);
    threads.set(first.id, thread);
  }
  return [...threads.values()].reverse();
}
