import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { formatTime } from '#libs/names';
import type { Block, Scope, Store } from '#libs/store';
import { Access } from './access.js';
import { Actions } from './activity/index.js';

type Blockable = Exclude<Scope, []>;

export const MAX_REASON = 500;

/** A block shuts everyone but the project's owners out of a project or a problem. */
export class Blocks {
  private readonly access: Access;
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    locks: Locking,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
  }

  /** The scope's own block, and not its project's. */
  async of(actor: Actor, scope: Blockable): Promise<Block | null> {
    await this.access.enter(actor, scope);
    return this.store.projects.block(scope);
  }

  async block(actor: Actor, scope: Blockable, text: string): Promise<void> {
    const reason = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
    if (await this.admit(actor, scope)) throw new Refusal('conflict', 'It is blocked already.');
    if (reason === '' || reason.length > MAX_REASON)
      throw new Refusal(
        'invalid',
        `Give the reason, in up to ${MAX_REASON} characters. Those who have pulled a problem will see it.`,
      );
    await this.store.projects.setBlock(scope, {
      by: actor.account,
      at: formatTime(new Date()),
      reason,
    });
    await this.log(actor, scope, 'block');
  }

  /** A problem's owner cannot lift what the project's staff have set. */
  async unblock(actor: Actor, scope: Blockable): Promise<void> {
    const block = await this.admit(actor, scope);
    if (!block) return;
    if (block.by !== actor.account && !(await this.access.grantsIn(actor, [scope[0]]))('block'))
      throw new Refusal(
        'forbidden',
        `Only ${block.by}, or whoever may block all of ${scope[0]}, may lift this block.`,
      );
    await this.store.projects.setBlock(scope, null);
    await this.log(actor, scope, 'unblock');
  }

  private async admit(actor: Actor, scope: Blockable): Promise<Block | null> {
    requireReadWrite(actor);
    await this.access.require(actor, scope, ['block'], `block ${scope.join('/')}`);
    return this.store.projects.block(scope);
  }

  private log({ account }: Actor, [project, problem]: Blockable, type: string): Promise<void> {
    return this.actions.record({ account, type, project, name: problem ?? null });
  }
}
