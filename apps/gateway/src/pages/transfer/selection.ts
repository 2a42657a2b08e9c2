import { Injectable } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { Lists } from '#libs/projects';
import { workspaceName } from '#libs/store';
import { counted } from '#libs/text';
import { orCause } from '../../http/or-cause.js';
import type { Notice } from '../../ui/reply.js';

const MAX_AT_ONCE = 1000;

/** One problem's part of a push or a pull, or why it has none. */
export type Item<T> = { name: string } & (T | { cause: string });

/** A refusal of one problem does not hold up the others. */
export async function forEach<T extends object>(
  names: readonly string[],
  work: (name: string) => Promise<T>,
): Promise<Item<T>[]> {
  if (names.length > MAX_AT_ONCE)
    throw new Refusal('too-large', `Choose ${MAX_AT_ONCE} problems at most.`);
  const items: Item<T>[] = [];
  for (const name of new Set(names)) items.push({ name, ...(await orCause(() => work(name))) });
  return items;
}

export function outcomeOf(items: readonly Item<object>[], done: string): Notice {
  const causes = items.flatMap((item) =>
    'cause' in item ? `${item.name} was not ${done}: ${item.cause}` : [],
  );
  const count = items.length - causes.length;
  const tone = causes.length === 0 ? 'success' : count > 0 ? 'warning' : 'danger';
  return { tone, text: [`${counted(count, 'problem')} ${done}.`, ...causes].join(' ') };
}

@Injectable()
export class Selection {
  constructor(private readonly lists: Lists) {}

  /** As PROBLEM or PROBLEM@PROJECT: those that a query names, then those of its list. */
  async of(actor: Actor, named: string[], list?: string): Promise<string[]> {
    const entries = list ? (await this.lists.open(actor, list)).entries : [];
    return [...named, ...entries.map(workspaceName)];
  }
}
