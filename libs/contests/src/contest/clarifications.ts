import { Refusal } from '#libs/errors';
import { type Name, randomId } from '#libs/names';
import type { ContestPlan } from '#libs/projects';
import type { Message, PlanChange } from '#libs/store';
import { printable } from '#libs/text';
import { type Plans, requireRole } from '../plans.js';
import { type InContest, labelledProblems } from './problems.js';
import { readerOf, type Thread, threadsOf } from './threads.js';

export const MOST_CHARACTERS = 2000;
const QUESTIONS_A_MINUTE = 5;
const MOST_QUESTIONS = 200;
const MINUTE_MS = 60_000;

interface Typed {
  text?: string;
  /** Empty for none. */
  problem?: string;
}

function typedText(typed: string | undefined, what: string): string {
  const text = printable(typed ?? '').trim();
  if (text === '') throw new Refusal('invalid', `Type ${what} first.`);
  if (text.length <= MOST_CHARACTERS) return text;
  const message = `That has ${text.length} characters, and may have ${MOST_CHARACTERS}.`;
  throw new Refusal('too-large', message);
}

/** Before the start there is none, even for the jury: what it announces, all read. */
function typedProblem(plan: ContestPlan, name: string | undefined): Name | null {
  if (!name) return null;
  const set = labelledProblems(plan, 'public').find(({ problem }) => problem === name);
  if (!set) throw new Refusal('invalid', 'The contest shows no such problem. Choose another.');
  return set.problem;
}

function requireMayAsk({ messages }: ContestPlan, id: string): void {
  const asked = messages.filter(({ from }) => from === id);
  if (asked.length >= MOST_QUESTIONS)
    throw new Refusal('too-many', `A contestant may ask ${MOST_QUESTIONS} questions.`);
  const earlier = asked.at(-QUESTIONS_A_MINUTE);
  if (earlier && Date.now() - Date.parse(earlier.at) < MINUTE_MS) {
    const message = `A contestant may ask ${QUESTIONS_A_MINUTE} questions a minute. Wait a little.`;
    throw new Refusal('too-many', message, 60);
  }
}

/** A form that arrives twice says its thing once. The ID is random, so that it counts nothing. */
function say({ messages }: ContestPlan, said: Omit<Message, 'id'>): PlanChange[] {
  const last = messages.findLast(({ from }) => from === said.from);
  const isRepeat =
    last &&
    Date.now() - Date.parse(last.at) < MINUTE_MS &&
    (['to', 'replyTo', 'problem', 'text'] as const).every((key) => last[key] === said[key]);
  return isRepeat ? [] : [{ type: 'message', message: { ...said, id: randomId() } }];
}

/** Contestants' questions, and the jury's answers and announcements. */
export class Clarifications {
  constructor(private readonly plans: Plans) {}

  threads(entered: InContest): Thread[] {
    requireRole(entered, ['owner', 'solver']);
    return threadsOf(entered.plan, readerOf(entered));
  }

  ask(entered: InContest, typed: Typed): Promise<void> {
    return this.plans.change(entered, ['solver'], (plan) => {
      const from = entered.participant?.id;
      if (from === undefined) throw new Error('A solver is a participant.');
      const text = typedText(typed.text, 'your question');
      const problem = typedProblem(plan, typed.problem);
      requireMayAsk(plan, from);
      return say(plan, { from, to: null, replyTo: null, problem, text });
    });
  }

  answer(entered: InContest, id: string, typed: Typed, isToAll: boolean): Promise<void> {
    return this.plans.change(entered, ['owner'], (plan) => {
      const question = plan.messages.find((message) => message.id === id);
      if (!question?.from) throw new Refusal('invalid', 'There is no such question.');
      const text = typedText(typed.text, 'the answer');
      const to = isToAll ? null : question.from;
      return say(plan, { from: null, to, replyTo: id, problem: question.problem, text });
    });
  }

  announce(entered: InContest, typed: Typed): Promise<void> {
    return this.plans.change(entered, ['owner'], (plan) => {
      const text = typedText(typed.text, 'the announcement');
      const problem = typedProblem(plan, typed.problem);
      return say(plan, { from: null, to: null, replyTo: null, problem, text });
    });
  }
}
