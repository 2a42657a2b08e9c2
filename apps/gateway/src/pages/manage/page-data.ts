import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import type { Grants, PermissionFile, Rulings } from '#libs/projects';
import type { Block, Scope } from '#libs/store';
import type { Fields } from '../../http/form.js';

export interface RuleBook {
  files: PermissionFile[];
  widerGroups: string[];
}

export interface ManageData {
  actor: Actor;
  scope: Scope;
  may: Grants;
  /** Names the rule or the group to edit, or asks about an account. */
  query: Fields;
  /** For owners alone. */
  rules: RuleBook | null;
  answer: { account: Name; rulings: Rulings } | { cause: string } | null;
  /** Of a problem: whether wider rules open it. */
  isOpenedWider: boolean;
  block: Block | null;
  /** The projects that a problem may be copied to. */
  destinations: Name[];
}
