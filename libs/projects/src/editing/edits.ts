import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import type { Permissions, Rule } from '../permissions.js';

export type Edit =
  | { kind: 'add-rule'; rule: Rule }
  | { kind: 'replace-rule'; index: number; rule: Rule }
  | { kind: 'remove-rule' | 'raise-rule' | 'lower-rule'; index: number }
  | { kind: 'set-group'; group: Name; members: Name[] }
  | { kind: 'remove-group'; group: string };

export const groupOf = ({ who }: Rule): Name | null =>
  typeof who === 'object' && 'group' in who ? who.group : null;

function editRules(rules: readonly Rule[], edit: Extract<Edit, { index: number }>): Rule[] {
  const rule = rules[edit.index];
  if (!rule) throw new Refusal('invalid', 'There is no such rule.');
  const others = rules.toSpliced(edit.index, 1);
  switch (edit.kind) {
    case 'remove-rule':
      return others;
    case 'replace-rule':
      return others.toSpliced(edit.index, 0, { ...edit.rule, except: rule.except });
    case 'raise-rule':
      return others.toSpliced(Math.max(edit.index - 1, 0), 0, rule);
    case 'lower-rule':
      return others.toSpliced(edit.index + 1, 0, rule);
  }
}

export function applyEdit({ groups, rules }: Permissions, edit: Edit): Permissions {
  switch (edit.kind) {
    // The first rule that applies wins, so a denial is of use only ahead of what it takes back.
    case 'add-rule':
      return {
        groups,
        rules: edit.rule.effect === 'deny' ? [edit.rule, ...rules] : [...rules, edit.rule],
      };
    case 'set-group':
      return { groups: { ...groups, [edit.group]: edit.members }, rules };
    case 'remove-group':
      return {
        groups: Object.fromEntries(Object.entries(groups).filter(([name]) => name !== edit.group)),
        rules,
      };
    default:
      return { groups, rules: editRules(rules, edit) };
  }
}
